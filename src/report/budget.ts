import type { BudgetResult } from '../commands/budget.ts';
import { sum } from '../util/collections.ts';
import { count, digits, listOf, percent } from '../util/words.ts';
import { boundOf, EXTRA_KINDS, LISTING_IS_CUT } from './extras.ts';
import { fitEnd, fitStart, hanging, padEnd, printable, type Terminal, widthOf } from './terminal-text.ts';

interface Row {
  label: string;
  /** Paths are cut at their start, and titles at their end. */
  isTitle?: boolean;
  depth?: number;
  amount: number;
  note?: string;
}

const MOST_ROWS = 10;
const MOST_SECTIONS = 5;
const MOST_EXTRAS = 5;
const WIDEST_LABEL = 52;
const WIDEST_BAR = 20;

function labelOf({ label, isTitle, depth = 0 }: Row, width: number): string {
  const indent = '  '.repeat(depth + 1);
  const [text, room] = [printable(label), width - indent.length];
  if (widthOf(text) <= room) return indent + text;
  return indent + (isTitle ? `${fitStart(text, room - 1)}…` : `…${fitEnd(text, room - 1)}`);
}

function bars(rows: readonly Row[], { colors, width }: Terminal): string[] {
  const largest = rows.reduce((most, { amount }) => Math.max(most, amount), 1);
  const widest = rows.reduce((most, row) => Math.max(most, widthOf(labelOf(row, WIDEST_LABEL))), 0);
  const labelWidth = Math.min(widest, Math.floor(width / 2));
  const amountWidth = digits(largest).length;
  const barWidth = Math.max(1, Math.min(WIDEST_BAR, Math.floor((width - labelWidth - amountWidth - 3) / 2)));
  return rows.flatMap((row) => {
    const bar = '█'.repeat(Math.round((row.amount / largest) * barWidth)) || (row.amount > 0 ? '▏' : '');
    const start = `${padEnd(labelOf(row, labelWidth), labelWidth)}  ${digits(row.amount).padStart(amountWidth)} `;
    const line = (start + (bar && colors.cyan(bar))).trimEnd();
    if (!row.note) return line;
    const note = printable(row.note);
    return widthOf(start) + barWidth + 1 + widthOf(note) <= width
      ? `${start}${colors.cyan(bar.padEnd(barWidth))} ${colors.dim(note)}`
      : [line, ...hanging('    ', row.note, width, colors.dim)];
  });
}

/** The largest items, and one row for the rest. */
function largest<T extends { tokens: number }>(
  items: readonly T[],
  most: number,
  noun: string,
  depth: number,
  rowsOf: (item: T) => Row[],
): Row[] {
  const sorted = items.toSorted((a, b) => b.tokens - a.tokens);
  const rest = sorted.length > most + 1 ? sorted.splice(most) : [];
  const others = {
    label: count(rest.length, `more ${noun}`),
    isTitle: true,
    depth,
    amount: sum(rest, ({ tokens }) => tokens),
  };
  return [...sorted.flatMap(rowsOf), ...(rest.length > 0 ? [others] : [])];
}

const launchRows = ({ levels, files, tokens: total }: BudgetResult['launch']): Row[] =>
  levels.flatMap(({ level, tokens }) => [
    { label: level, amount: tokens },
    ...largest(
      files.filter((file) => file.level === level),
      MOST_ROWS,
      'file',
      1,
      ({ path, tokens, sections }) => [
        { label: path, depth: 1, amount: tokens },
        // The sections of a small file would only lengthen the report.
        ...(sections.length > 1 && tokens >= total / 10
          ? largest(sections, MOST_SECTIONS, 'section', 2, ({ title, tokens }) => [
              { label: `§ ${title}`, isTitle: true, depth: 2, amount: tokens },
            ])
          : []),
      ],
    ),
  ]);

const extraRows = ({ items }: BudgetResult['extras']): Row[] =>
  EXTRA_KINDS.flatMap(({ kind, title, noun }) => {
    const own = items.filter((item) => item.kind === kind);
    if (own.length === 0) return [];
    return [
      { label: title.toLowerCase(), isTitle: true, amount: sum(own, ({ tokens }) => tokens) },
      ...largest(own, MOST_EXTRAS, noun, 1, ({ name, level, tokens }) => [
        { label: level === 'project' ? name : `${name} (${level})`, depth: 1, amount: tokens },
      ]),
    ];
  });

export function renderBudget(result: BudgetResult, terminal: Terminal): string {
  const { colors, width } = terminal;
  const { launch, extras, onRead, rules, scopable } = result;
  const part = (title: string, rows: readonly Row[], most = MOST_ROWS) => [
    ...hanging('', title, width, colors.bold),
    ...bars(rows.slice(0, most), terminal),
    ...(rows.length > most
      ? hanging('  ', `and ${digits(rows.length - most)} more in --format json`, width, colors.dim)
      : []),
    '',
  ];
  const reads = [
    ...part(
      `After reading one file: median ${digits(onRead.median)}, at most ${count(onRead.max, 'token')}, over ${count(onRead.files, 'file')}`,
      onRead.folders.map(({ path, median, max, files }) => ({
        label: `${path}/`,
        amount: median,
        note: `at most ${digits(max)}; ${count(files, 'file')}`,
      })),
    ),
    ...part(
      'Costliest files to read',
      onRead.costliest.slice(0, 5).map(({ path, tokens, files, loads }) => ({
        label: path,
        amount: tokens,
        note: `loads ${listOf(loads, 1)}${files > 1 ? `; ${count(files - 1, 'file')} alike` : ''}`,
      })),
    ),
  ];
  const lines = [
    ...part(
      launch.tokens ? `At launch: about ${count(launch.tokens, 'token')}` : 'At launch: no memory loads',
      launchRows(launch),
      Infinity,
    ),
    ...(extras.items.length > 0
      ? part(
          `Also at launch, besides memory: ${boundOf(extras)} ${count(extras.tokens, 'token')}${extras.overListingLimit ? `. ${LISTING_IS_CUT}` : ''}`,
          extraRows(extras),
          Infinity,
        )
      : []),
    ...(onRead.costliest.length > 0 ? reads : part('Reading a file adds nothing', [])),
    ...(rules.length > 0
      ? part(
          'Files that each rule reaches',
          rules.map(({ path, files, tokens }) => ({ label: path, amount: files, note: count(tokens, 'token') })),
        )
      : []),
    ...(scopable.tokens > 0
      ? part(
          `Scopes would save about ${count(scopable.tokens, 'token')} at launch (${percent(scopable.share)}); see memlint split`,
          scopable.sections.map(({ file, line, title, tokens, paths }) => ({
            label: `${file}:${line} ${title}`,
            isTitle: true,
            amount: tokens,
            note: listOf(paths),
          })),
        )
      : []),
    ...hanging('', `Modelled on Claude Code ${result.claudeVersion}. Token counts are estimates.`, width, colors.dim),
  ];
  return `${lines.join('\n')}\n`;
}
