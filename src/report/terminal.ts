import { byPosition, type Diagnostic, type Excerpt, SEVERITIES } from '../engine/findings.ts';
import type { AuditResult, Severity } from '../types.ts';
import { count, digits } from '../util/words.ts';
import { describeFileChange, describeLaunchChange } from './change.ts';
import { fitEnd, fitStart, hanging, printable, type Terminal, widthOf } from './terminal-text.ts';

const WIDEST_EXCERPT = 160;

export const paintOf = (severity: Severity, { colors }: Terminal) =>
  ({ error: colors.red, warning: colors.yellow, info: colors.blue })[severity];

/** The part of a line that fits, and where the finding is in it. */
function windowOf({ text, start, end }: Excerpt, room: number): { line: string; indent: number; length: number } {
  let before = printable(text.slice(0, start));
  const marked = printable(text.slice(start, end));
  const roomBefore = Math.max(Math.floor(room / 3), room - widthOf(marked) - 10);
  const whole = () => before + marked + printable(text.slice(end));
  if (widthOf(whole()) > room && widthOf(before) > roomBefore) before = `…${fitEnd(before, roomBefore - 1)}`;
  const line = widthOf(whole()) > room ? `${fitStart(whole(), room - 1)}…` : whole();
  return { line, indent: widthOf(before), length: Math.max(1, Math.min(widthOf(marked), room - widthOf(before))) };
}

function frame(finding: Diagnostic, terminal: Terminal): string[] {
  const { colors, width } = terminal;
  const paint = paintOf(finding.severity, terminal);
  const excerpt = finding.excerpt?.text.trim() ? finding.excerpt : undefined;
  const gutter = ' '.repeat(excerpt ? String(finding.line).length : 1);
  const note = (label: string, text: string) => hanging(`${gutter} = ${label}: `, text, width, String, colors.dim);
  const place = finding.excerpt ? `${finding.file}:${finding.line}:${finding.column}` : finding.file;
  const lines = [
    ...hanging(`${finding.severity}[${finding.rule}]: `, finding.message, width, colors.bold, (text) =>
      colors.bold(paint(text)),
    ),
    ...hanging(`${gutter} ┌─ `, place, width, colors.cyan, colors.dim),
  ];
  let isCauseShown = false;
  if (excerpt) {
    const room = Math.max(Math.min(width - gutter.length - 3, WIDEST_EXCERPT), 12);
    const { line, indent, length } = windowOf(excerpt, room);
    const cause = printable(finding.cause);
    isCauseShown = indent + length + 1 + widthOf(cause) <= Math.min(room, 110);
    lines.push(
      `${colors.dim(`${finding.line} │`)} ${line}`,
      `${colors.dim(`${gutter} │`)} ${' '.repeat(indent)}${paint('^'.repeat(length) + (isCauseShown ? ` ${cause}` : ''))}`,
    );
  }
  return [
    ...lines,
    ...(isCauseShown ? [] : note('cause', finding.cause)),
    ...finding.notes.flatMap((text) => note('note', text)),
    ...note('fix', finding.remedy),
    '',
  ];
}

export function countsOf({ errors, warnings, infos }: AuditResult['summary'], adjective = ''): string {
  const counts = Object.entries({ error: errors, warning: warnings, note: infos });
  return counts.flatMap(([noun, amount]) => (amount ? count(amount, adjective + noun) : [])).join(', ');
}

function fixHint(diagnostics: readonly Diagnostic[]): string[] {
  const [safe, unsafe] = [true, false].map((isSafe) => diagnostics.filter(({ fix }) => fix?.isSafe === isSafe).length);
  if (safe) return [`${safe} can be fixed with --fix${unsafe ? `, and ${unsafe} more with --unsafe-fixes` : ''}.`];
  return unsafe ? [`${unsafe} can be fixed with --fix --unsafe-fixes.`] : [];
}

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
  const cost = change ? describeLaunchChange(change) : `about ${count(launchTokens, 'token')}`;
  return [
    ...(change?.files ?? []).flatMap((file) => hanging('• ', `${file.path} ${describeFileChange(file)}`, width)),
    ...hanging('', [verdict, ...fixHint(diagnostics)].join(' '), width, (text) => colors.bold(paint(text))),
    ...hanging('', `Launch cost: ${cost} (estimated, Claude Code ${claudeVersion}).`, width),
  ];
}

/** Errors come last, next to the summary, where they stay on the screen. */
export function renderTerminal(result: AuditResult, diagnostics: readonly Diagnostic[], terminal: Terminal): string {
  const ordered = diagnostics.toSorted(
    (a, b) => SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity) || byPosition(a, b),
  );
  return `${[...ordered.flatMap((finding) => frame(finding, terminal)), ...summary(result, diagnostics, terminal)].join('\n')}\n`;
}
