// What a block of several findings says: once what they share, and in a row for each the rest.
import { type Diagnostic, SEVERITIES } from '../engine/findings.ts';
import { groupBy } from '../util/collections.ts';
import { count, digits, shorten } from '../util/words.ts';
import { commitOf, type Findings, type Group, ruleOf } from './groups.ts';

export interface Row {
  /** The places of which `text` is true. */
  findings: Findings;
  text: string;
  /** Lines of their own below the row. */
  details?: string[];
}

export interface Listing {
  rows: Row[];
  cause: string | undefined;
  remedy: string | undefined;
}

const MOST_PINS = 3;

/** The offending text, if it is a name or a command and not a passage. */
const subjectOf = ({ value }: Diagnostic): string => (/\n|^(?:\S+ ){6}/.test(value) ? '' : shorten(value.trim(), 200));

/** A row has no source line beside it, so it must name what it is about. */
function evidenceOf(finding: Diagnostic, withCommit: boolean): string {
  const { fact, cause } = finding;
  const [subject, commit] = [subjectOf(finding), withCommit && commitOf(finding)];
  if (fact) return commit ? `${fact} in ${commit}` : fact;
  const name = subject.split(/[/:]/).findLast((part) => /^[^*]+$/.test(part)) ?? subject;
  return cause.includes(name) ? cause : `${subject}: ${cause}`;
}

/** The remedy for the foot of a block, and whether it spares a finding its own. */
function sharedRemedy(findings: Findings): { remedy: string | undefined; covers(finding: Diagnostic): boolean } {
  const [{ remedy }] = findings;
  if (findings.every((finding) => finding.remedy === remedy)) return { remedy, covers: () => true };
  const generalOf = (finding: Diagnostic) => finding.commonRemedy ?? finding.remedy;
  const shared = [...groupBy(findings, generalOf)]
    .filter(([, own]) => own[0]?.commonRemedy || own.length * 2 > findings.length)
    .sort(([, [a]], [, [b]]) => Number(!a?.fix) - Number(!b?.fix))
    .map(([text]) => text);
  return { remedy: shared.join('; otherwise ') || undefined, covers: (finding) => shared.includes(generalOf(finding)) };
}

/** A statement that a review judged, with its evidence below it. */
function statementRow(finding: Diagnostic): Row {
  const { fact = '', pins, notes } = finding;
  const rest = pins.length - MOST_PINS;
  const evidence = pins.slice(0, MOST_PINS).map(({ text }) => text);
  return {
    findings: [finding],
    text: fact,
    details: [...evidence, ...(rest > 0 ? [`and ${count(rest, 'more pin')}`] : []), ...notes],
  };
}

export function listingOf({ kind, findings, title, isByCommit }: Group): Listing {
  const [first] = findings;
  const { remedy, covers } = sharedRemedy(findings);
  if (findings.every(({ pins }) => pins.length > 0))
    return kind === 'note'
      ? { rows: [{ findings, text: '' }], cause: undefined, remedy: undefined }
      : { rows: findings.map(statementRow), cause: undefined, remedy };
  const rowOf = (finding: Diagnostic) => evidenceOf(finding, !isByCommit);
  const isShared = (textOf: (finding: Diagnostic) => string) =>
    findings.length > 1 && findings.every((finding) => textOf(finding) === textOf(first));
  const isOneEvidence = isShared(rowOf);
  const cause = isOneEvidence ? rowOf(first) : !first.fact && isShared((one) => one.cause) ? first.cause : undefined;
  const isMixed = findings.some(({ severity }) => severity !== first.severity);

  /** What the title leaves unsaid of a message. The evidence of a stale reference speaks for itself, short of an error. */
  const messageOf = (finding: Diagnostic): string | undefined => {
    const { severity, message, headline, detail } = finding;
    if (title.startsWith(message) || (severity !== 'error' && ruleOf(finding)?.freshness === 'stale')) return undefined;
    const rest = detail && findings.every((other) => other.headline === headline) ? detail : message;
    return isMixed ? `${severity}: ${rest}` : rest;
  };
  const textOf = (finding: Diagnostic): string => {
    const evidence = isOneEvidence ? '' : cause ? subjectOf(finding) : rowOf(finding);
    return [
      messageOf(finding),
      evidence,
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
    .map(({ finding, amount, unit, limit, of, growth }) => ({
      finding,
      size: count(amount, unit) + (growth ? ` (+${digits(growth)})` : ''),
      limit: digits(limit),
      of,
    }));
  return { rows, remedy: (rows[0]?.finding ?? findings[0]).remedy };
}
