// One finding in full, with its source line.
import type { Diagnostic, Excerpt } from '../engine/findings.ts';
import type { Severity } from '../types.ts';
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

export function frame(finding: Diagnostic, terminal: Terminal): string[] {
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
  // A statement may go on beyond the part of its line that is shown.
  if (finding.pins.length > 0 && !lines.some((line) => line.includes(finding.value)))
    lines.push(...note('statement', finding.value));
  return [
    ...lines,
    ...(isCauseShown ? [] : note('cause', finding.cause)),
    ...finding.notes.flatMap((text) => note('note', text)),
    ...note('fix', finding.remedy),
    '',
  ];
}
