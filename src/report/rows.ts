// What a block of several findings says: once what they share, and in a row for each the rest.
import { type Diagnostic, SEVERITIES } from '../engine/findings.ts';
import { groupBy, maxBy } from '../util/collections.ts';
import { nameOf } from '../util/paths.ts';
import { count, digits, shorten } from '../util/words.ts';
import { commitOf, type Findings, type Group, ruleOf } from './groups.ts';

export interface Row {
  /** The places of which `text` is true. */
  findings: Findings;
  text: string;
}

export interface Listing {
  rows: Row[];
  cause: string | undefined;
  remedy: string | undefined;
}

/** The offending text, if it is a name or a command and not a passage. */
const subjectOf = ({ value }: Diagnostic): string => (/\n|^(?:\S+ ){6}/.test(value) ? '' : shorten(value.trim(), 200));

/** A row has no source line beside it, so it must name what "it" is. */
function evidenceOf(finding: Diagnostic): string {
  // That the rest of a tree holds is said of each of its entries, and is no news after the first.
  const cause = finding.part ? finding.cause.replace(', though other entries of the tree do', '') : finding.cause;
  const subject = subjectOf(finding);
  if (subject && cause.startsWith('it was ')) return subject + cause.slice('it'.length);
  const firstName = /[\p{L}\p{N}_-]+/u.exec(subject)?.[0] ?? subject;
  const lastName = subject.split(/[/:]/).findLast((part) => /^[^*]+$/.test(part)) ?? subject;
  const isNamed = cause.includes(lastName) || (subject.includes('/') && cause.startsWith(`${firstName}/`));
  return isNamed || cause.startsWith('it ') ? cause : `${subject}: ${cause}`;
}

/** "write b.ts" adds nothing to "a.ts was renamed to b.ts". */
const isRemedyImplied = ({ cause, remedy }: Diagnostic): boolean =>
  remedy.startsWith('write ') && cause.includes(` to ${remedy.slice('write '.length)} `);

/** Where a stale reference has no repair, each remedy is a way to say "correct it, or remove it". */
const isRemedyPlain = (finding: Diagnostic): boolean =>
  ruleOf(finding)?.freshness === 'stale' && !finding.fix && /^[a-z ]+, or [a-z ]+$/.test(finding.remedy);

/** A remedy without what is particular to one file: its name, and a closing remark such as "(3 files)". */
const generalRemedy = ({ remedy, file }: Diagnostic): string =>
  remedy.replace(/ \([^()]*\)$/, '').replace(`(${nameOf(file)})`, '(FILE)');

/** The remedy for the foot of a block, and whether it spares a finding its own. */
function sharedRemedy(findings: Findings): { remedy: string | undefined; covers(finding: Diagnostic): boolean } {
  for (const remedyOf of [({ remedy }: Diagnostic) => remedy, generalRemedy]) {
    const remedy = remedyOf(findings[0]);
    if (findings.every((finding) => remedyOf(finding) === remedy)) return { remedy, covers: () => true };
  }
  const byRemedy = [...groupBy(findings, ({ remedy }) => remedy).values()] as Findings[];
  const candidates = byRemedy.filter(
    (own) => isRemedyPlain(own[0]) || (!isRemedyImplied(own[0]) && own.length * 2 > findings.length),
  );
  const commonest = maxBy(candidates, ({ length }) => length)?.[0];
  const remedies = [findings.some(isRemedyImplied) && 'write the new path', commonest?.remedy].filter(Boolean);
  return {
    remedy: remedies.join('; where there is none, ') || undefined,
    covers: (finding) =>
      isRemedyImplied(finding) ||
      finding.remedy === commonest?.remedy ||
      (finding.rule === commonest?.rule && isRemedyPlain(finding) && isRemedyPlain(commonest)),
  };
}

export function listingOf({ findings, title }: Group): Listing {
  const [first] = findings;
  const { remedy, covers } = sharedRemedy(findings);
  const isShared = (textOf: (finding: Diagnostic) => string) =>
    findings.length > 1 && findings.every((finding) => textOf(finding) === textOf(first));
  const [isOneEvidence, isOneCause] = [isShared(evidenceOf), isShared(({ cause }) => cause)];
  // "it was deleted" is no cause by itself.
  const cause = isOneEvidence
    ? evidenceOf(first)
    : isOneCause && !first.cause.startsWith('it ')
      ? first.cause
      : undefined;
  const isMixed = findings.some(({ severity }) => severity !== first.severity);

  /** What the title leaves unsaid of a message. The evidence of a stale reference speaks for itself, short of an error. */
  const messageOf = (finding: Diagnostic): string | undefined => {
    const { severity, message } = finding;
    if (title.startsWith(message) || (severity !== 'error' && ruleOf(finding)?.freshness === 'stale')) return undefined;
    const clause = /^([^,:]+)[,:] (?:which )?/.exec(message);
    const rest = clause && title.startsWith(`${clause[1]} (`) ? message.slice(clause[0].length) : message;
    return isMixed ? `${severity}: ${rest}` : rest;
  };
  const textOf = (finding: Diagnostic): string => {
    const commit = commitOf(finding);
    const evidence = isOneEvidence ? '' : cause ? subjectOf(finding) : evidenceOf(finding);
    return [
      messageOf(finding),
      commit && title.includes(commit) ? evidence.replace(` in ${commit}`, '') : evidence,
      ...(finding.size ? [] : finding.notes),
      !covers(finding) && `fix: ${finding.remedy}`,
    ]
      .filter(Boolean)
      .join('; ');
  };
  // If rows are cut, those that stay should be the gravest, and then those that stand for most places.
  const rows = [...groupBy(findings, textOf)]
    .map(([text, own]) => ({ text, findings: own as Findings }))
    .sort(
      ({ findings: a }, { findings: b }) =>
        SEVERITIES.indexOf(a[0].severity) - SEVERITIES.indexOf(b[0].severity) || b.length - a.length,
    );
  return { rows, cause, remedy };
}

/** What a whole session costs comes first, and then the files that are furthest over their limit. */
export function sizeTableOf({ findings }: Group) {
  const rows = findings
    .flatMap((finding) => (finding.size ? { finding, ...finding.size } : []))
    .sort((a, b) => Number(!a.of) - Number(!b.of) || b.amount / b.limit - a.amount / a.limit)
    .map(({ finding, amount, unit, limit, of }) => ({ finding, size: count(amount, unit), limit: digits(limit), of }));
  return { rows, remedy: (rows[0]?.finding ?? findings[0]).remedy };
}
