import { bySeverity, type Diagnostic } from '../engine/findings.ts';
import type { Project } from '../repository/project.ts';
import { groupBy } from '../util/collections.ts';
import { count } from '../util/words.ts';
import { printable } from './terminal-text.ts';

/** GitHub shows this many annotations of each level for one step, and drops the rest in silence. */
const MOST_PER_LEVEL = 10;

/** Defuses `##[…]`, an older form of workflow command that the runner obeys anywhere in a line. */
export const withoutCommands = (text: string): string => text.replaceAll('##[', '## [');

const escapeData = (text: string) => withoutCommands(printable(text)).replaceAll('%', '%25');
const escapeProperty = (text: string) => escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** The path from the repository's root. For a symlink it is that of the target, where GitHub shows the lines. */
export const repositoryPath = ({ realPath, path }: Diagnostic, project: Project): string | undefined =>
  project.inside(realPath) ?? project.inside(path);

/** The parts of a finding, for a format that shows them without the source line. */
export function partsOf({ message, value, cause, notes, remedy, pins }: Diagnostic): string[] {
  const evidence = [`Cause: ${cause}`];
  if (pins.length === 0) return [message, ...evidence, `Fix: ${remedy}`];
  return [message, `Statement: "${value}"`, ...evidence, ...notes.map((note) => `Note: ${note}`), `Fix: ${remedy}`];
}

function annotation(finding: Diagnostic, project: Project): string {
  const { severity, line, column, endColumn, rule } = finding;
  const properties = {
    file: repositoryPath(finding, project) ?? finding.file,
    line,
    col: column,
    endColumn,
    title: `memlint ${rule}`,
  };
  const list = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  return `::${severity === 'info' ? 'notice' : severity} ${list.join(',')}::${partsOf(finding).map(escapeData).join('%0A')}\n`;
}

/** Workflow commands that GitHub shows beside the lines. */
export function renderAnnotations(diagnostics: readonly Diagnostic[], project: Project): string {
  return [...groupBy(diagnostics.toSorted(bySeverity), ({ severity }) => severity)]
    .flatMap(([severity, findings]) => {
      const left = findings.length - MOST_PER_LEVEL;
      const cut = `memlint: ${count(left, `more ${severity} finding`)} left out, as GitHub shows ${MOST_PER_LEVEL} annotations per level.\n`;
      return [
        ...findings.slice(0, MOST_PER_LEVEL).map((finding) => annotation(finding, project)),
        ...(left > 0 ? [cut] : []),
      ];
    })
    .join('');
}
