import { isatty } from 'node:tty';
import { withoutCommands } from '../report/annotations.ts';
import { printable, type Terminal, terminalOf } from '../report/terminal-text.ts';
import type { Progress } from '../repository/progress.ts';

let isColorAllowed = true;

export function allowColor(isAllowed: boolean): void {
  isColorAllowed = isAllowed;
}

/** Colour and width of standard output. */
export function currentTerminal(): Terminal {
  const { NO_COLOR, FORCE_COLOR, TERM, COLUMNS } = process.env;
  // A pipe has no `isTTY` at all, and picocolors answers an undefined choice with a guess of its own.
  const { isTTY = false, columns } = process.stdout;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  const hasColor = isColorAllowed && !NO_COLOR && (isForced || (FORCE_COLOR === undefined && isTTY && TERM !== 'dumb'));
  return terminalOf(hasColor, Math.max(Number(COLUMNS) || (isTTY && columns) || Infinity, 30));
}

export function print(report: string): void {
  process.stdout.write(report);
}

/** Writes one line that is no part of the report. */
export function tell(line: string): void {
  process.stderr.write(`memlint: ${withoutCommands(printable(line))}\n`);
}

/** Runs slow work with a progress line, if standard error is a terminal. */
export async function withProgress<T>(work: (progress: Progress | undefined) => Promise<T>): Promise<T> {
  const CLEAR_LINE = '\r\x1b[K';
  let shownAt = 0;
  const show: Progress = (step, done, total) => {
    if (Date.now() - shownAt < 100) return;
    shownAt = Date.now();
    process.stderr.write(`${CLEAR_LINE}${step}: ${done} of ${total}`);
  };
  try {
    return await work(isatty(2) && process.env.TERM !== 'dumb' ? show : undefined);
  } finally {
    if (shownAt) process.stderr.write(CLEAR_LINE);
  }
}
