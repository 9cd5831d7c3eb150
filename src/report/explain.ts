import type {
  ExplainedFile,
  ExplainedLine,
  ExplainedPassage,
  ExplainResult,
  LoadedFile,
  UnloadedFile,
} from '../types.ts';
import { groupBy, sum } from '../util/collections.ts';
import { count, digits, listOf } from '../util/words.ts';
import { hanging, padEnd, printable, printableLines, type Terminal, widthOf } from './terminal-text.ts';
import { VERDICT_WORDS } from './verdict-words.ts';

interface Row {
  /** The tree's lines before the name, and those that continue below it. */
  branch: string;
  stem: string;
  name: string;
  tokens?: number;
  reason: string;
  text?: string | undefined;
}

type Node = Omit<Row, 'branch' | 'stem'> & { children: Node[] };

function rowsOf(nodes: readonly Node[], indent = ''): Row[] {
  return nodes.flatMap((node, index) => {
    const isLast = index === nodes.length - 1;
    const stem = indent + (isLast ? '   ' : '│  ');
    return [{ ...node, branch: indent + (isLast ? '└─ ' : '├─ '), stem }, ...rowsOf(node.children, stem)];
  });
}

/** Puts imports under their importers. */
function nest(files: readonly LoadedFile[]): Node[] {
  const nodes = new Map<string, Node>();
  return files.flatMap((file) => {
    const node: Node = { name: file.path, tokens: file.tokens, reason: file.reason, text: file.text, children: [] };
    const importer = nodes.get(file.importedBy ?? '');
    nodes.set(file.path, node);
    if (!importer) return [node];
    node.reason = file.reason.replace(/^imported by .*?:(\d+)/, 'imported on line $1');
    importer.children.push(node);
    return [];
  });
}

const leaves = (files: readonly UnloadedFile[], mark = ''): Node[] =>
  files.map(({ path, reason }) => ({ name: mark + path, reason, children: [] }));

const tokensOf = (files: readonly LoadedFile[]) => sum(files, ({ tokens }) => tokens);

function table(rows: readonly Row[], { colors, width }: Terminal): string[] {
  const labelOf = (row: Row) => row.branch + printable(row.name);
  const widest = rows.reduce((most, row) => Math.max(most, widthOf(labelOf(row))), 0);
  const nameWidth = Math.min(widest, 56, Math.floor(width / 2));
  return rows.flatMap((row) => {
    const label = `${padEnd(labelOf(row), nameWidth)} ${(row.tokens === undefined ? '' : digits(row.tokens)).padStart(7)}  `;
    const paint =
      row.name.startsWith('✗') || row.reason.startsWith('its scope is ignored') ? colors.yellow : colors.dim;
    const lines =
      widthOf(label + printable(row.reason)) <= width
        ? [(label + paint(printable(row.reason))).trimEnd()]
        : [
            ...hanging(row.branch, label.slice(row.branch.length).trimEnd(), width),
            ...hanging(`${row.stem}  `, row.reason, width, paint),
          ];
    const text = row.text === undefined ? [] : printableLines(row.text).split('\n');
    return [...lines, ...text.map((line) => `${row.stem}${colors.dim('┆')} ${line}`)];
  });
}

function reviewOf({ state, answers }: ExplainedPassage, { colors, width }: Terminal): string[] {
  if (answers.length === 0) return hanging('  ', 'Not reviewed yet: memlint review has a model judge it.', width);
  const paints = { holds: colors.green, broken: colors.red, lapsed: colors.yellow, unknown: colors.yellow };
  const field = (label: string, text: string | undefined, paint = colors.dim) =>
    text ? hanging(`    ${label.padEnd(7)}  `, text, width, String, paint) : [];
  const heading =
    state === 'due'
      ? 'Reviewed, and due again: its evidence or its words have changed. Run memlint review.'
      : 'Reviewed.';
  return [
    ...hanging('  ', heading, width),
    ...answers.flatMap(({ verdict, says, correction, reason, pins }) => [
      ...hanging('  • ', `${says ? `"${says}"` : 'the passage'}: ${VERDICT_WORDS[verdict]}`, width, String, colors.dim),
      ...field('write', correction && `"${correction}"`),
      ...field('reason', reason),
      ...pins.flatMap((pin) => field(pin.state, pin.text, paints[pin.state])),
    ]),
  ];
}

function claimsOnLine({ file, line, claims, passage }: ExplainedLine, terminal: Terminal): string {
  const { colors, width } = terminal;
  const paints = { holds: colors.green, false: colors.red, unknown: colors.yellow, excused: colors.dim };
  const none = 'No claims: it names no path, command, version or code name that can be checked.';
  const rows = claims.flatMap(({ kind, text, verdict, reason }) =>
    hanging(`  ${verdict.padEnd(7)}  ${kind.padEnd(7)}  `, `${text}: ${reason}`, width, String, paints[verdict]),
  );
  const lines = [
    ...hanging('', `${file}:${line}`, width, colors.bold),
    ...(rows.length > 0 ? rows : hanging('  ', none, width)),
    ...(passage ? reviewOf(passage, terminal) : []),
  ];
  return `${lines.join('\n')}\n`;
}

const WHEN = {
  launch: 'loads at launch',
  'on-read': 'loads later, when needed',
  'on-request': 'loads only if Claude opens it',
  never: 'never loads here',
};

function describePattern({ pattern, files, examples, note }: ExplainedFile['patterns'][number]): string {
  const verb = pattern.startsWith('!') ? 'takes away' : 'matches';
  const more = files > examples.length ? ` and ${digits(files - examples.length)} more` : '';
  const found = files > 0 ? `${count(files, 'file')}: ${listOf(examples)}${more}` : 'no file';
  return `${pattern} ${verb} ${found}${note ? `; ${note}` : ''}`;
}

function aboutMemoryFile(file: ExplainedFile, terminal: Terminal): string {
  const { colors, width } = terminal;
  const field = (label: string, text: string) => hanging(`  ${label.padEnd(8)} `, text, width, String, colors.dim);
  const withImports =
    file.imports.length > 0 ? `; ${digits(file.tokens + tokensOf(file.imports))} with its imports` : '';
  const size = `about ${count(file.tokens, 'token')} in ${count(file.lines, 'line')}${withImports}`;
  const imports = rowsOf([...nest(file.imports), ...leaves(file.skippedImports, '✗ ')], '  ');
  const lines = [
    ...hanging('', `${file.path} ${WHEN[file.loads]}`, width, colors.bold),
    ...field('why', file.reason),
    ...(file.reach ? field('reach', `${count(file.reach, 'file')} of the project`) : []),
    ...file.patterns.flatMap((pattern, index) => field(index === 0 ? 'paths' : '', describePattern(pattern))),
    ...field('cost', file.loads !== 'never' ? size : file.tokens > 0 ? `none; it would be ${size}` : 'none'),
    ...(file.remedy ? field('fix', file.remedy) : []),
    ...(imports.length > 0 ? [`  ${colors.dim('imports')}`, ...table(imports, terminal)] : []),
    ...(file.text ? printableLines(file.text).split('\n') : []).map((line) => `  ${colors.dim('┆')} ${line}`),
  ];
  return `${lines.join('\n')}\n`;
}

const footer = ({ claudeVersion }: ExplainResult, { width, colors }: Terminal) =>
  hanging('', `Modelled on Claude Code ${claudeVersion}. Token counts are estimates.`, width, colors.dim);

export function renderExplain(result: ExplainResult, terminal: Terminal): string {
  const lines = (result.lines ?? []).map((line) => claimsOnLine(line, terminal));
  const { memoryFiles = [] } = result;
  const answers = [...lines, ...memoryFiles.map((file) => aboutMemoryFile(file, terminal))];
  // Reading a memory file matters only where it loads more, as an imported source file may.
  const onRead = result.onRead.filter(
    ({ file, loads }) => loads.length > 0 || !memoryFiles.some(({ path }) => path === file),
  );
  if (answers.length === 0 || onRead.length > 0) answers.push(renderLoads({ ...result, onRead }, terminal));
  else if (memoryFiles.length > 0) answers.push(`${footer(result, terminal).join('\n')}\n`);
  return answers.join('\n');
}

function renderLoads(result: ExplainResult, terminal: Terminal): string {
  const section = (title: string, nodes: readonly Node[]) => [
    ...hanging('', title, terminal.width, terminal.colors.bold),
    ...table(rowsOf(nodes), terminal),
    '',
  ];
  const launchTokens = tokensOf(result.launch);
  const levels = [...groupBy(result.launch, ({ level }) => level)].map(
    ([level, files]): Node => ({ name: level, tokens: tokensOf(files), reason: '', children: nest(files) }),
  );
  const lines = [
    ...section(
      result.launch.length
        ? `At launch: ${count(result.launch.length, 'file')}, about ${count(launchTokens, 'token')}`
        : 'At launch: no memory loads',
      levels,
    ),
    ...(result.onRead.length === 0 && result.onDemand.length > 0
      ? section('Later, when needed', nest(result.onDemand))
      : []),
    ...(result.notLoaded.length > 0 ? section('Never loaded', leaves(result.notLoaded, '✗ ')) : []),
    ...result.onRead.flatMap(({ file, loads, notMatched }) => {
      const added = `${count(loads.length, 'file')}, about ${count(tokensOf(loads), 'token')} (${digits(launchTokens + tokensOf(loads))} in all)`;
      return section(`Reading ${file} adds ${loads.length ? added : 'nothing'}`, [
        ...nest(loads),
        ...leaves(notMatched, '✗ '),
      ]);
    }),
    ...footer(result, terminal),
  ];
  return `${lines.join('\n')}\n`;
}
