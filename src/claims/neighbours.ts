// What stands side by side in a text. Entries are spans in the order of the text.

import type { Document } from '../markdown/document.ts';
import { groupBy } from '../util/collections.ts';
import type { Span } from '../util/spans.ts';

/** Gives the other entries of an entry's group. */
export type Neighbours<Entry> = (entry: Entry) => Entry[];

/** Only this many entries on each side are looked at, so that a long list takes linear time. */
const MOST_PER_SIDE = 10;
const LONGEST_LEAD = 600;
/** What may stand before an entry in its item or cell: a label with a colon, and the entries before it. */
const BEFORE_ENTRY = /^(?:[^`:：]{0,60}[:：])?[\s*]*(?:`[^`]*`[\s*,、+/]*)*`?$/;
const BETWEEN_ENTRIES = /^[`*]*(?:[,、，/]|,? (?:and|or) | \/ )\s*[`*]*$/;
const LONGEST_GAP = 20;

export function groupedBy<Entry>(entries: readonly Entry[], groupOf: (entry: Entry) => unknown): Neighbours<Entry> {
  const groups = groupBy(entries, groupOf);
  groups.delete(undefined);
  const places = new Map([...groups.values()].flatMap((group) => group.map((entry, at) => [entry, { group, at }])));
  return (entry) => {
    const { group = [], at = 0 } = places.get(entry) ?? {};
    return group.slice(Math.max(0, at - MOST_PER_SIDE), at + MOST_PER_SIDE + 1).filter((other) => other !== entry);
  };
}

/** The items of one list, or the cells of one column. A mention in the description of an item has no neighbours. */
export function listsIn<Entry extends Span>(
  { source, blocks }: Document,
  entries: readonly Entry[],
): Neighbours<Entry> {
  let [blockAt, listStart] = [0, 0];
  return groupedBy(entries, ({ start }) => {
    for (; (blocks[blockAt]?.end ?? Infinity) <= start; blockAt += 1)
      if (blocks[blockAt]?.kind !== 'item') listStart = blockAt;
    const block = blocks[blockAt];
    const line = source.lineSpan(source.lineOf(start));
    const isRow = source.text[line.start] === '|';
    const from = isRow ? line.start : (block?.start ?? 0);
    if ((!isRow && block?.kind !== 'item') || start - from > LONGEST_LEAD) return undefined;
    const cells = source.text.slice(from, start).split('|');
    if (!BEFORE_ENTRY.test(cells.at(-1) ?? '')) return undefined;
    return isRow ? `table ${blockAt} ${cells.length}` : `list ${listStart} ${block?.listDepth}`;
  });
}

/** What a sentence lists, as in "a, b or c". */
export function runsIn<Entry extends Span>({ source }: Document, entries: readonly Entry[]): Neighbours<Entry> {
  let [run, end] = [0, -Infinity];
  return groupedBy(entries, (entry) => {
    const gap = entry.start - end <= LONGEST_GAP ? source.text.slice(end, entry.start).replace(/\s+/g, ' ') : '';
    if (!BETWEEN_ENTRIES.test(gap)) run += 1;
    end = entry.end;
    return run;
  });
}
