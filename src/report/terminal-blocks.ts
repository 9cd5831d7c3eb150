// Draws a group of findings for a terminal, with as many of its rows as there is room for.
import type { Diagnostic } from '../engine/findings.ts';
import { groupBy } from '../util/collections.ts';
import { count, digits, shorten } from '../util/words.ts';
import { type Group, labelsOf } from './groups.ts';
import { listingOf, sizeTableOf } from './rows.ts';
import { frame, paintOf } from './terminal-frame.ts';
import { hanging, printable, type Terminal, widthOf } from './terminal-text.ts';

export interface Block {
  group: Group;
  /** How many it has to show. */
  rows: number;
  /** The findings in its first rows. */
  shows(rows: number): Diagnostic[];
  /** Ends with a blank line. */
  draw(rows: number, terminal: Terminal): string[];
}

const MOST_SIZES = 6;
const LINES_PER_ROW = 12;
const LONGEST_TEXT = 400;
/** Enough for both the old and the new code of a pin. */
const LONGEST_DETAIL = 1000;
/** Behind a longer label, a title would be squeezed into a narrow column. */
const WIDEST_LABEL = 40;

function heading(group: Group, title: string, terminal: Terminal): string[] {
  const { colors, width } = terminal;
  const paint = (text: string) => colors.bold(paintOf(group.findings[0].severity, terminal)(text));
  const label = `${labelsOf(group)
    .map(({ severity, rules }) => `${severity}[${rules.join(', ')}]`)
    .join(' ')}:`;
  const text = shorten(title, LONGEST_TEXT);
  if (label.length < Math.min(WIDEST_LABEL, width / 2) || widthOf(`${label} ${text}`) <= width)
    return hanging(`${label} `, text, width, colors.bold, paint);
  return [...hanging('', label, width, paint), ...hanging('  ', text, width, colors.bold)];
}

const footnote = (label: string, text: string | undefined, { colors, width }: Terminal): string[] =>
  text ? hanging(`  = ${label}: `, shorten(text, LONGEST_TEXT), width, String, colors.dim) : [];

/** "CLAUDE.md:4, 9", for findings in one file. */
function placeOf(findings: readonly Diagnostic[]): string {
  const lines = new Set(findings.flatMap(({ excerpt, line }) => (excerpt ? line : [])));
  return shorten(findings[0]?.file ?? '', LONGEST_TEXT) + (lines.size > 0 ? `:${[...lines].join(', ')}` : '');
}

function listBlock(group: Group): Block {
  const { rows: listed, cause, remedy } = listingOf(group);
  // Each file gets a row. What is true of several files is said once, below the last of them.
  const rows = listed.flatMap(({ findings, text, details }) =>
    [...groupBy(findings, ({ file }) => file).values()].flatMap((own) =>
      Array.from({ length: Math.ceil(own.length / LINES_PER_ROW) }, (_, index) => ({
        findings: own.slice(index * LINES_PER_ROW, (index + 1) * LINES_PER_ROW),
        text: shorten(text, LONGEST_TEXT),
        details,
      })),
    ),
  );
  const shows = (amount: number) => rows.slice(0, amount).flatMap(({ findings }) => findings);
  const draw = (amount: number, terminal: Terminal) => {
    const { colors, width } = terminal;
    const lines = rows.slice(0, amount).flatMap(({ findings, text, details }, index, drawn) => {
      const place = placeOf(findings);
      const placeLines = hanging('  • ', place, width, colors.cyan, colors.dim);
      if (!text) return placeLines;
      if (details) {
        const paint = (line: string) => line.replace(printable(place), colors.cyan);
        const below = details.flatMap((detail) => hanging('    ', shorten(detail, LONGEST_DETAIL), width));
        return [...hanging('  • ', `${place}: ${text}`, width, paint, colors.dim), ...below];
      }
      const isShared = drawn[index - 1]?.text === text || drawn[index + 1]?.text === text;
      if (!isShared && widthOf(printable(`  • ${place}: ${text}`)) <= width)
        return `${placeLines[0]}: ${printable(text)}`;
      const previous = drawn[index - 1];
      if (!isShared && previous && placeOf(previous.findings) === place) return hanging('    ', text, width);
      return drawn[index + 1]?.text === text ? placeLines : [...placeLines, ...hanging('    ', text, width)];
    });
    const rest = group.findings.length - shows(amount).length;
    return [
      ...heading(group, group.title, terminal),
      ...lines,
      ...(rest > 0 ? [colors.dim(`  • and ${count(rest, 'more place')}`)] : []),
      ...footnote('cause', cause, terminal),
      ...footnote('fix', remedy, terminal),
      '',
    ];
  };
  return { group, rows: rows.length, shows, draw };
}

function sizesBlock(group: Group): Block {
  const { rows, remedy } = sizeTableOf(group);
  const draw = (amount: number, terminal: Terminal) => {
    const { colors, width } = terminal;
    const shown = rows.slice(0, amount);
    const [sizeWidth = 0, limitWidth = 0] = (['size', 'limit'] as const).map((column) =>
      Math.max(...shown.map((row) => row[column].length)),
    );
    return [
      ...heading(group, group.title, terminal),
      ...shown.flatMap(({ finding, size, limit, of }) => {
        const figures = `  ${size.padStart(sizeWidth)}  limit ${limit.padEnd(limitWidth)}  `;
        const subject = shorten(of ?? finding.file, LONGEST_TEXT);
        const paint = of ? String : colors.cyan;
        // A path that is broken over two lines can be neither clicked nor copied.
        if (widthOf(figures + subject) <= width) return hanging(figures, subject, width, paint);
        return [...hanging('', figures.trimEnd(), width), ...hanging('    ', subject, width, paint)];
      }),
      ...(rows.length > amount ? [colors.dim(`  and ${digits(rows.length - amount)} more`)] : []),
      ...footnote('fix', remedy, terminal),
      '',
    ];
  };
  const shows = (amount: number) => rows.slice(0, amount).map(({ finding }) => finding);
  // "and 1 more" would take the line that the row itself needs.
  return { group, rows: rows.length > MOST_SIZES + 1 ? MOST_SIZES : rows.length, shows, draw };
}

/** One line, which names the first place and counts the others. */
function noteBlock(group: Group): Block {
  const [first, ...others] = group.findings;
  const places = placeOf([first]) + (others.length > 0 ? ` and ${digits(others.length)} more` : '');
  const draw = (_: number, terminal: Terminal) => [
    ...heading(group, first.brief ?? `${places}: ${group.title}`, terminal),
    '',
  ];
  return { group, rows: 1, shows: () => [first], draw };
}

/** With `isRoomy`, a finding that stands alone keeps its source line. */
export function blockOf(group: Group, isRoomy: boolean): Block {
  const { kind, findings } = group;
  if (kind === 'note') return noteBlock(group);
  if (kind === 'sizes') return sizesBlock(group);
  if (!isRoomy || findings.length > 1) return listBlock(group);
  return { group, rows: 1, shows: () => findings, draw: (_, terminal) => frame(findings[0], terminal) };
}
