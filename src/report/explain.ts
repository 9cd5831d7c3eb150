import type { ExplainedLine, ExplainResult, LoadedFile, UnloadedFile } from '../types.ts';
import { groupBy, sum } from '../util/collections.ts';
import { count, digits } from '../util/words.ts';
import { hanging, padEnd, printable, printableLines, type Terminal, widthOf } from './terminal-text.ts';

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

function claimsOnLine({ file, line, claims }: ExplainedLine, { colors, width }: Terminal): string {
  const paints = { holds: colors.green, false: colors.red, unknown: colors.yellow, excused: colors.dim };
  const none = 'No claims: it names no path, command, version or code name that can be checked.';
  const rows = claims.flatMap(({ kind, text, verdict, reason }) =>
    hanging(`  ${verdict.padEnd(7)}  ${kind.padEnd(7)}  `, `${text}: ${reason}`, width, String, paints[verdict]),
  );
  return `${[...hanging('', `${file}:${line}`, width, colors.bold), ...(rows.length > 0 ? rows : hanging('  ', none, width))].join('\n')}\n`;
}

export function renderExplain(result: ExplainResult, terminal: Terminal): string {
  const lines = (result.lines ?? []).map((line) => claimsOnLine(line, terminal));
  const isOnlyLines = lines.length > 0 && result.onRead.length === 0;
  return [...lines, ...(isOnlyLines ? [] : [renderLoads(result, terminal)])].join('\n');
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
    ...hanging(
      '',
      `Modelled on Claude Code ${result.claudeVersion}. Token counts are estimates.`,
      terminal.width,
      terminal.colors.dim,
    ),
  ];
  return `${lines.join('\n')}\n`;
}
