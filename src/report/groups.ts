// Sorts findings into the blocks of a report. The terminal and the pull request's comment share them.

import { RULES } from '../../rules/index.ts';
import { bySeverity, type Diagnostic, hasBrokenPin, isOldNote, SEVERITIES } from '../engine/findings.ts';
import { nameOfCommit } from '../repository/evidence.ts';
import { groupBy } from '../util/collections.ts';
import { count } from '../util/words.ts';

export type Findings = [Diagnostic, ...Diagnostic[]];

export interface Group {
  kind: 'findings' | 'sizes' | 'note';
  /** The gravest first. */
  findings: Findings;
  /** Says what they have in common. */
  title: string;
  /** The title names the commit that broke them all. */
  isByCommit?: boolean;
}

/** In the order in which they get room in a report. */
export const PRIORITIES = ['fault', 'note', 'cost', 'advice'] as const;

export const ruleOf = ({ rule }: Diagnostic) => RULES.find(({ id }) => id === rule);

/** An error fails the run, so it counts as a fault whatever it is about. */
export function priorityOf(finding: Diagnostic): (typeof PRIORITIES)[number] {
  const rule = ruleOf(finding);
  if (finding.severity === 'error') return 'fault';
  if (rule?.concern === 'cost') return 'cost';
  if (finding.severity === 'warning') return 'fault';
  return rule?.group === 'advice' || rule?.group === 'deep' ? 'advice' : 'note';
}

/** The commit that made a finding false, as a report names it, where its rule knows one. */
export const commitOf = ({ evidence }: Diagnostic): string | undefined =>
  evidence?.brokenIn === undefined ? undefined : nameOfCommit(evidence.brokenIn);

/** The paths that a commit moved or deleted are one matter, whichever rule saw them. Its other effects go by rule. */
function changeOf(finding: Diagnostic): string | undefined {
  // A broken pin does not show that its statement is out of date.
  const commit = hasBrokenPin(finding) ? undefined : commitOf(finding);
  const isAboutPath = finding.evidence?.change !== 'edited';
  return commit && `${commit} ${isAboutPath ? 'paths' : finding.rule}`;
}

const kindOf = ({ severity, rule, headline }: Diagnostic): string => `${severity} ${rule} ${headline}`;

/** What the messages of a group have in common, or else what their rule is about. */
function sharedMessage(findings: Findings): string {
  const [first] = findings;
  if (findings.every(({ message }) => message === first.message)) return first.message;
  if (findings.every(({ headline }) => headline === first.headline)) return first.headline;
  const summary = ruleOf(first)?.summary.replaceAll('`', '') ?? first.message;
  return summary.replace(/^(?!Claude)[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
}

const sharedTitle = (findings: Findings): string =>
  sharedMessage(findings) + (findings.length > 1 ? ` (${count(findings.length, 'place')})` : '');

const isOneMention = ([first, ...others]: Findings) =>
  others.every(({ value, message }) => value === first.value && message === first.message);

function commitTitle(findings: Findings): string {
  const [first] = findings;
  if (isOneMention(findings)) return sharedTitle(findings);
  return `${first.evidence?.brokenIn ? 'commit ' : ''}${commitOf(first)} left ${count(findings.length, 'place')} out of date`;
}

const partTitle = (findings: Findings): string => `${findings[0].part} is wrong in ${count(findings.length, 'place')}`;

export const alone = (finding: Diagnostic): Group => ({
  kind: 'findings',
  findings: [finding],
  title: finding.message,
});

function byUrgency({ findings: [a] }: Group, { findings: [b] }: Group): number {
  const rank = (finding: Diagnostic) => PRIORITIES.indexOf(priorityOf(finding));
  const isCost = (finding: Diagnostic) => Number(ruleOf(finding)?.concern === 'cost');
  return rank(a) - rank(b) || SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || isCost(a) - isCost(b);
}

export interface Grouping {
  /** The findings are those that one change adds. */
  isChange: boolean;
  /** The report is short of room, so all that is left of a rule is one group. */
  isTight?: boolean;
}

/** Each finding lands in one group, and the most urgent groups come first. */
export function groupFindings(diagnostics: readonly Diagnostic[], { isChange, isTight }: Grouping): Group[] {
  const groups: Group[] = [];
  const rest = new Set(diagnostics.toSorted(bySeverity));
  const take = (
    least: number,
    keyOf: (finding: Diagnostic) => string | false | undefined,
    titleOf = sharedTitle,
    kind: Group['kind'] = 'findings',
  ) => {
    for (const [key, members] of groupBy(rest, keyOf)) {
      if (!key || members.length < least) continue;
      const findings = members as Findings;
      groups.push({
        kind,
        findings,
        title: titleOf(findings),
        isByCommit: titleOf === commitTitle && !isOneMention(findings),
      });
      for (const finding of findings) rest.delete(finding);
    }
  };
  take(
    2,
    ({ size, severity }) => size && severity,
    () => 'long memory is followed less closely',
    'sizes',
  );
  const isBrief = (one: Diagnostic) => (hasBrokenPin(one) ? !isChange && isOldNote(one) : priorityOf(one) === 'note');
  take(
    1,
    (one) => isBrief(one) && `${one.rule} ${one.message}`,
    ([first]) => first.message + (hasBrokenPin(first) ? '; run memlint review' : ''),
    'note',
  );
  take(isTight ? 4 : 2, ({ file, part }) => part && `${file}\0${part}`, partTitle);
  take(isTight ? 4 : 2, changeOf, commitTitle);
  if (isTight) take(1, ({ severity, rule }) => `${severity} ${rule}`);
  else {
    take(4, kindOf);
    take(2, (one) => `${kindOf(one)}\0${one.cause}`);
  }
  for (const finding of rest) groups.push(alone(finding));
  return groups.sort((a, b) => byUrgency(a, b) || bySeverity(a.findings[0], b.findings[0]));
}

/** The rules of a group by severity, such as `error` with `dead-glob`, and `warning` with `stale-path`. */
export const labelsOf = ({ findings }: Group) =>
  [...groupBy(findings, ({ severity }) => severity)].map(([severity, own]) => ({
    severity,
    rules: [...new Set(own.map(({ rule }) => rule))],
  }));
