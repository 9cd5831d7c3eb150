import type { AllProjectsResult, CheckedMemory, ProjectMemory } from '../commands/all-projects/result.ts';
import { below, nameOf, parentOf } from '../util/paths.ts';
import { count, digits } from '../util/words.ts';
import { countsOf } from './terminal.ts';
import { fitEnd, hanging, padEnd, printable, type Terminal, widthOf } from './terminal-text.ts';

const MOST_FINDINGS = 3;
/** What the columns after the name take at least. */
const OTHER_COLUMNS = 46;

type Row = CheckedMemory & Pick<ProjectMemory, 'status' | 'reason' | 'likelyPlaces'> & { name: string };

const problemsOf = (counts: Pick<CheckedMemory, 'errors' | 'warnings' | 'infos'>) =>
  countsOf({ ...counts, baselined: 0, launchTokens: 0 });

function table(rows: readonly Row[], { colors, width }: Terminal): string[] {
  const widest = rows.reduce((most, { name }) => Math.max(most, widthOf(printable(name))), 0);
  const room = Math.min(widest, 60, Math.max(width - OTHER_COLUMNS, 16));
  const fit = (name: string) => padEnd(widthOf(name) > room ? `…${fitEnd(name, room - 1)}` : name, room);
  const paints = { loads: String, off: colors.dim, stranded: colors.yellow, unknown: colors.dim };
  return [
    colors.bold(`${fit('memory of')}  status    files  tokens  problems`),
    ...rows.map((row) => {
      const size = `${digits(row.files).padStart(5)}  ${digits(row.tokens).padStart(6)}`;
      return `${fit(printable(row.name))}  ${paints[row.status](row.status.padEnd(8))}  ${size}  ${problemsOf(row) || '-'}`;
    }),
  ];
}

function details(row: Row, show: (path: string) => string, { colors, width }: Terminal): string[] {
  const { folder, status, findings } = row;
  const rest = findings.length - MOST_FINDINGS;
  const lines = [
    ...(status === 'loads' ? [] : [`${status}: ${row.reason}`]),
    ...row.likelyPlaces.flatMap((place) => [
      `likely new place: ${show(place.project)} (${place.evidence})`,
      ...(place.folder ? [`to keep the memory there, merge its files into ${show(place.folder)}`] : []),
    ]),
    ...findings
      .slice(0, MOST_FINDINGS)
      .map(
        ({ severity, rule, file, line, message, cause }) =>
          `${severity}[${rule}] ${below(folder, file) ?? show(file)}:${line}: ${message} (${cause})`,
      ),
    ...(rest > 0 ? [`and ${digits(rest)} more, which --format json lists`] : []),
  ];
  if (lines.length === 0) return [];
  return [
    '',
    ...hanging('', row.name, width, colors.bold),
    ...[`in ${show(folder)}`, ...lines].flatMap((line) => hanging('  ', line, width)),
  ];
}

export function renderAllProjects(
  { home, user, projects, summary, claudeVersion }: AllProjectsResult,
  terminal: Terminal,
): string {
  const show = (path: string) => (path === home ? '~' : below(home, path) ? `~/${below(home, path)}` : path);
  const nameFor = ({ project, folder, status }: ProjectMemory) =>
    project ? show(project) : status === 'loads' || status === 'off' ? 'all projects (auto)' : nameOf(parentOf(folder));
  const rows: Row[] = [
    { ...user, name: 'you (every project)', status: 'loads', reason: '', likelyPlaces: [] },
    ...projects.map((row) => ({ ...row, name: nameFor(row) })),
  ];
  const { stranded, unknown } = summary;
  const verdict = [
    `${problemsOf(summary) || 'No problems'} in your own memory and ${count(projects.length, 'auto-memory folder')}.`,
    stranded > 0 && `${digits(stranded)} stranded; nothing was moved.`,
    unknown > 0 && `${digits(unknown)} whose project is unknown.`,
  ];
  const lines = [
    ...table(rows, terminal),
    ...rows.flatMap((row) => details(row, show, terminal)),
    '',
    ...hanging('', verdict.filter(Boolean).join(' '), terminal.width, terminal.colors.bold),
    ...hanging('', `Tokens are those of a launch (estimated, Claude Code ${claudeVersion}).`, terminal.width),
  ];
  return `${lines.join('\n')}\n`;
}
