import type { Finding } from '../types.ts';
import { paintOf } from './terminal-frame.ts';
import { hanging, type Terminal } from './terminal-text.ts';

/** Findings without their source lines, for the commands that audit what they write. */
export const briefFindings = (findings: readonly Finding[], terminal: Terminal): string[] =>
  findings.flatMap(({ severity, rule, file, line, message, cause, remedy }) => [
    ...hanging(
      `${severity}[${rule}]: `,
      `${file}:${line}: ${message} (${cause})`,
      terminal.width,
      String,
      paintOf(severity, terminal),
    ),
    ...hanging('  fix: ', remedy, terminal.width, String, terminal.colors.dim),
  ]);
