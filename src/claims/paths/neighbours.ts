// The paths that stand side by side: in one list, in one column of a table, or in one pair of braces.

import type { Document } from '../../markdown/document.ts';
import { groupBy, remember } from '../../util/collections.ts';
import { pathReferences } from './extract.ts';
import type { PathReference } from './reference.ts';

/** Only this many entries on each side are looked at, so that a long list takes linear time. */
const MOST_PER_SIDE = 10;
const LONGEST_LEAD = 600;
/** What may stand before an entry in its item or cell: a label with a colon, and the entries before it. */
const BEFORE_ENTRY = /^(?:[^`:：]{0,60}[:：])?[\s*]*(?:`[^`]*`[\s*,、+/]*)*`?$/;

/** For each entry, the group that it is in and its place there. */
type Entries = Map<PathReference, { group: PathReference[]; at: number }>;
const known = new WeakMap<Document, Entries>();

function findEntries(document: Document): Entries {
  const { source, blocks } = document;
  let [blockAt, listStart] = [0, 0];
  const groupOf = (reference: PathReference): string | undefined => {
    for (; (blocks[blockAt]?.end ?? Infinity) <= reference.start; blockAt += 1)
      if (blocks[blockAt]?.kind !== 'item') listStart = blockAt;
    if (reference.shape === 'alternative') return `braces ${reference.start}`;
    const block = blocks[blockAt];
    if (!block || (reference.shape ? reference.shape !== 'label' : reference.form !== 'code')) return undefined;
    const line = source.lineSpan(source.lineOf(reference.start));
    const isRow = source.text[line.start] === '|';
    const from = isRow ? line.start : block.start;
    if ((!isRow && block.kind !== 'item') || reference.start - from > LONGEST_LEAD) return undefined;
    const cells = source.text.slice(from, reference.start).split('|');
    if (!BEFORE_ENTRY.test(cells.at(-1) ?? '')) return undefined;
    return isRow ? `table ${blockAt} ${cells.length}` : `list ${listStart} ${block.listDepth}`;
  };
  const groups = groupBy(pathReferences(document), groupOf);
  groups.delete(undefined);
  return new Map([...groups.values()].flatMap((group) => group.map((entry, at) => [entry, { group, at }] as const)));
}

/** None for a path that is no entry itself, such as one in the description of an item. */
export function neighboursOf(document: Document, reference: PathReference): PathReference[] {
  const { group = [], at = 0 } = remember(known, document, () => findEntries(document)).get(reference) ?? {};
  return group.slice(Math.max(0, at - MOST_PER_SIDE), at + MOST_PER_SIDE + 1).filter((other) => other !== reference);
}
