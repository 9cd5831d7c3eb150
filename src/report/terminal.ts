import { byPosition, bySeverity, type Diagnostic, SEVERITIES } from '../engine/findings.ts';
import type { AuditResult } from '../types.ts';
import { groupBy, sum } from '../util/collections.ts';
import { count, digits, listOf, shorten } from '../util/words.ts';
import { describeFileChange, describeLaunchChange } from './change.ts';
import { priorityOf } from './groups.ts';
import { commandsFor, objectionsTo, type Step } from './next-steps.ts';
import { fit, heightOf } from './terminal-fit.ts';
import { frame } from './terminal-frame.ts';
import { hanging, printable, type Terminal, widthOf } from './terminal-text.ts';

const MOST_LINES = 80;
const MOST_FILE_CHANGES = 6;
/** Notices share the screen, so they count against the report's length, up to this many lines. */
const MOST_NOTICE_LINES = 20;
/** The most that the sentence on what is left out takes. */
const LEFT_OUT_LINES = 2;

export function countsOf({ errors, warnings, infos }: AuditResult['summary'], adjective = ''): string {
  const counts = Object.entries({ error: errors, warning: warnings, note: infos });
  return counts.flatMap(([noun, amount]) => (amount ? count(amount, adjective + noun) : [])).join(', ');
}

function fixHint(diagnostics: readonly Diagnostic[]): string[] {
  const [safe, unsafe] = [true, false].map((isSafe) => diagnostics.filter(({ fix }) => fix?.isSafe === isSafe).length);
  if (safe) return [`${safe} can be fixed with --fix${unsafe ? `, and ${unsafe} more with --unsafe-fixes` : ''}.`];
  return unsafe ? [`${unsafe} can be fixed with --fix --unsafe-fixes.`] : [];
}

const launchCostOf = ({ change, summary }: AuditResult) =>
  change ? describeLaunchChange(change) : `about ${count(summary.launchTokens, 'token')}`;

function summary(result: AuditResult, diagnostics: readonly Diagnostic[], { colors, width }: Terminal): string[] {
  const { change, files, findings, claudeVersion } = result;
  const { errors, warnings, infos, baselined, launchTokens } = result.summary;
  const total = errors + warnings + infos;
  if (files.length + total + (change?.files.length ?? 0) === 0) {
    if (launchTokens > 0)
      return hanging('', 'No memory files to report on here; the project has some elsewhere.', width);
    return hanging(
      '',
      'No memory files found: no CLAUDE.md, CLAUDE.local.md, AGENTS.md, .claude/rules or MEMORY.md.',
      width,
    );
  }
  const paint = errors ? colors.red : warnings ? colors.yellow : colors.green;
  const counts = countsOf(result.summary, change ? 'new ' : '') || (change ? 'No new problems' : 'No problems');
  const asides = [
    ...(total > findings.length ? [`${digits(total - findings.length)} not listed`] : []),
    ...(baselined ? [`${baselined} more in the baseline`] : []),
  ];
  const verdict = `${counts} in ${count(files.length, 'memory file')}${asides.length > 0 ? ` (${asides.join(', ')})` : ''}.`;
  return [
    ...hanging('', [verdict, ...fixHint(diagnostics)].join(' '), width, (text) => colors.bold(paint(text))),
    ...hanging('', `Launch cost: ${launchCostOf(result)} (estimated, Claude Code ${claudeVersion}).`, width),
  ];
}

/** The whole report of a hook that has nothing to say. A file that loads less, or elsewhere, is worth saying. */
export function cleanLine(result: AuditResult): string | undefined {
  const { summary, change, files } = result;
  const hasSurprise = change?.files.some(({ kind }) => kind === 'stops' || kind === 'reach');
  if (countsOf(summary) || hasSurprise || files.length === 0) return undefined;
  return `No ${change ? 'new ' : ''}problems in ${count(files.length, 'memory file')}. Launch cost: ${launchCostOf(result)}.\n`;
}

function fileChanges({ change }: AuditResult, most: number, { width }: Terminal): string[] {
  const all = change?.files ?? [];
  // A file that stops loading is the change that its author is least likely to know of.
  const ordered =
    all.length > most ? all.toSorted((a, b) => Number(b.kind === 'stops') - Number(a.kind === 'stops')) : all;
  const lines = ordered.slice(0, most).map((file) => `${shorten(file.path, 300)} ${describeFileChange(file)}`);
  if (all.length > most) lines.push(`and ${count(all.length - most, 'more file')}, which --verbose lists`);
  return lines.flatMap((line) => hanging('• ', line, width));
}

/** What is to be typed moves to a line of its own if it does not fit behind its purpose. */
function step({ purpose, text }: Step, { colors, width }: Terminal): string[] {
  const typed = colors.cyan(printable(text));
  if (widthOf(printable(`${purpose}: ${text}`)) <= width) return [`${printable(purpose)}: ${typed}`];
  return [...hanging('', `${purpose}:`, width), ...hanging('  ', text, width, colors.cyan)];
}

function leftOutLines(leftOut: readonly Diagnostic[], { width }: Terminal): string[] {
  if (leftOut.length === 0) return [];
  const rules = [...groupBy(leftOut, ({ rule }) => rule)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([rule, { length }]) => `${digits(length)} ${rule}`);
  const kinds = rules.length > 3 ? `${listOf(rules.slice(0, 3))} and others` : listOf(rules);
  return hanging('', `${count(leftOut.length, 'finding')} left out (${kinds}); --verbose shows all.`, width);
}

const gravestLast = (a: Diagnostic, b: Diagnostic): number =>
  SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity) || byPosition(a, b);

/** Errors come last, next to the summary, where they stay on the screen. `isVerbose` shows each finding in full. */
export function renderTerminal(
  result: AuditResult,
  diagnostics: readonly Diagnostic[],
  terminal: Terminal,
  isVerbose: boolean,
): string {
  const steps = [...objectionsTo(diagnostics.toSorted(bySeverity)), ...commandsFor(result, diagnostics)];
  const ending = (leftOut: readonly Diagnostic[], at: Terminal) => [
    ...fileChanges(result, isVerbose ? Infinity : MOST_FILE_CHANGES, at),
    ...leftOutLines(leftOut, at),
    ...summary(result, diagnostics, at),
    ...steps.flatMap((one) => step(one, at)),
  ];
  if (isVerbose) {
    const frames = diagnostics.toSorted(gravestLast).flatMap((finding) => frame(finding, terminal));
    return `${[...frames, ...ending([], terminal)].join('\n')}\n`;
  }
  const noticeLines = sum(result.notices, (notice) =>
    heightOf(({ width }) => hanging('', `memlint: ${notice}`, width), terminal),
  );
  const reserved =
    heightOf((at) => ending([], at), terminal) + LEFT_OUT_LINES + Math.min(noticeLines, MOST_NOTICE_LINES);
  const blocks = [...fit(diagnostics, !!result.change, MOST_LINES - reserved, terminal)].sort(
    ([{ group: a }], [{ group: b }]) =>
      SEVERITIES.indexOf(b.findings[0].severity) - SEVERITIES.indexOf(a.findings[0].severity) ||
      Number(priorityOf(a.findings[0]) === 'fault') - Number(priorityOf(b.findings[0]) === 'fault') ||
      byPosition(a.findings[0], b.findings[0]),
  );
  const shown = new Set(blocks.flatMap(([block, rows]) => block.shows(rows)));
  const lines = blocks.flatMap(([block, rows], index) => {
    const drawn = block.draw(rows, terminal);
    const isAmongNotes = block.group.kind === 'note' && blocks[index + 1]?.[0].group.kind === 'note';
    return isAmongNotes ? drawn.slice(0, -1) : drawn;
  });
  const leftOut = diagnostics.filter((finding) => !shown.has(finding));
  return `${[...lines, ...ending(leftOut, terminal)].join('\n')}\n`;
}
