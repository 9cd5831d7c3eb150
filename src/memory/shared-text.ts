// Text that two memory files share. Files are compared through one index, never pair by pair.

import { type Words, wordsOf } from '../markdown/word-hashes.ts';
import { groupBy, remember, sum } from '../util/collections.ts';
import { nameOf } from '../util/paths.ts';
import { type Span, spanHolding } from '../util/spans.ts';
import { withSingleSpaces } from '../util/words.ts';
import type { MemoryFile } from './memory-file.ts';

export interface ComparedFile {
  file: MemoryFile;
  /** Of two copies, the one of lower rank is the original. */
  rank: number;
  /** The files that it imports. Two that both say `@AGENTS.md` may import different ones. */
  targets: string;
}

/** Two files, by their places in the list that was compared. */
export interface Pair {
  copy: number;
  original: number;
}

interface Passage extends Pair {
  span: Span;
  originalStart: number;
}

export interface SharedText {
  identical: Pair[];
  diverged: (Pair & { similarity: number })[];
  passages: Passage[];
}

interface IndexedFile extends ComparedFile {
  place: number;
  words: Words;
  trigrams?: Set<number>;
}

/** A run of words that stands in two files. */
interface Run {
  start: number;
  end: number;
  originalStart: number;
}

/** A shingle is this many words in a row. Files are compared by the hashes of their shingles. */
const SHINGLE = 8;
/** The least weight of a passage that is reported: 20 words, or 40 CJK characters. */
const PASSAGE_WEIGHT = 40;
/** The share of three-word sequences from which two files are near copies. */
const SIMILAR = 0.7;
/** How many other files are compared for one shingle or one name, which keeps the time linear. */
const MOST_POSTINGS = 24;

function hashAt({ hashes }: Words, start: number, length: number): number {
  let hash = 0;
  for (let at = start; at < start + length; at += 1) hash = (Math.imul(hash, 0x01000193) + (hashes[at] as number)) | 0;
  // Within 30 bits, V8 keeps a key as a plain integer.
  return hash & 0x3fffffff;
}

function similarityOf(a: IndexedFile, b: IndexedFile): number {
  const [ours, theirs] = [a, b].map((entry) => {
    entry.trigrams ??= new Set(entry.words.hashes.slice(2).map((_, at) => hashAt(entry.words, at, 3)));
    return entry.trigrams;
  }) as [Set<number>, Set<number>];
  let shared = 0;
  for (const trigram of ours) if (theirs.has(trigram)) shared += 1;
  return (2 * shared) / (ours.size + theirs.size);
}

/** True of an edited copy, and false of a short file whose one long paragraph is borrowed. */
function sharesMostBlocks({ file, words }: IndexedFile, other: IndexedFile): boolean {
  const known = new Set(other.words.hashes);
  const blocks = [
    ...groupBy(words.hashes.keys(), (word) => spanHolding(file.document.blocks, words.starts[word] ?? 0)).values(),
  ];
  const shared = blocks.filter(
    (block) => block.filter((word) => known.has(words.hashes[word] ?? 0)).length * 2 >= block.length,
  );
  return shared.length * 2 >= blocks.length;
}

/** Every eighth shingle of each earlier file is indexed, so any shared run of 15 words is found. */
class ShingleIndex {
  private readonly postings = new Map<number, { entry: IndexedFile; at: number }[]>();

  add(entry: IndexedFile): void {
    for (let at = 0; at + SHINGLE <= entry.words.hashes.length; at += SHINGLE) {
      const list = remember(this.postings, hashAt(entry.words, at, SHINGLE), () => []);
      if (list.length < MOST_POSTINGS && list.at(-1)?.entry !== entry) list.push({ entry, at });
    }
  }

  runsIn({ words }: IndexedFile, isRelevant: (other: IndexedFile) => boolean): Map<IndexedFile, Run[]> {
    const runs = new Map<IndexedFile, Run[]>();
    const ours = words.hashes;
    for (let at = 0; at + SHINGLE <= ours.length; at += 1) {
      const list = this.postings.get(hashAt(words, at, SHINGLE));
      if (!list) continue;
      for (const { entry, at: there } of list) {
        const covered = runs.get(entry)?.at(-1)?.end ?? 0;
        if (at < covered || !isRelevant(entry)) continue;
        const theirs = entry.words.hashes;
        let [start, end] = [at, at];
        while (end < ours.length && ours[end] === theirs[there + end - at]) end += 1;
        while (start > covered && ours[start - 1] === theirs[there + start - 1 - at]) start -= 1;
        if (end - at >= SHINGLE)
          remember(runs, entry, () => []).push({ start, end, originalStart: there + start - at });
      }
    }
    return runs;
  }
}

const pairOf = (copy: IndexedFile, original: IndexedFile): Pair => ({ copy: copy.place, original: original.place });

/** The prose of a run, without the stray words that it shares with a neighbouring block. */
function passageOf(entry: IndexedFile, original: IndexedFile, run: Run): Passage | undefined {
  const { starts, weights } = entry.words;
  const { blocks, source } = entry.file.document;
  const blockAt = (word: number) => spanHolding(blocks, starts[word] ?? -1);
  let { start, end } = run;
  const startsMidBlock = blockAt(start - 1) === blockAt(start) && blockAt(start + 3) !== blockAt(start);
  const first = blockAt(start);
  while (
    start < end &&
    (blockAt(start)?.kind === 'heading' ||
      blockAt(start)?.kind === 'code' ||
      (startsMidBlock && blockAt(start) === first))
  )
    start += 1;
  while (end > start && weights[end - 1] === 0) end -= 1;
  if (weights.slice(start, end).reduce((total, weight) => total + weight, 0) < PASSAGE_WEIGHT) return undefined;
  const lastStart = starts[end - 1] ?? 0;
  const lastWord = /^(?:\w+|.)/su.exec(source.text.slice(lastStart, lastStart + 40))?.[0] ?? '';
  const span = { start: starts[start] ?? 0, end: lastStart + lastWord.length };
  return {
    ...pairOf(entry, original),
    span,
    originalStart: original.words.starts[run.originalStart + start - run.start] ?? 0,
  };
}

/** `files` are in the order of their ranks. */
export function findSharedText(
  files: readonly ComparedFile[],
  loadTogether: (a: MemoryFile, b: MemoryFile) => boolean,
): SharedText {
  const entries = files.map((one, place): IndexedFile => ({ ...one, place, words: wordsOf(one.file.document) }));
  const overlaps: SharedText = { identical: [], diverged: [], passages: [] };
  const index = new ShingleIndex();
  const byText = new Map<string, IndexedFile[]>();
  const byName = groupBy(entries, ({ file }) => nameOf(file.path));

  for (const entry of entries) {
    const { file, words, rank, targets } = entry;
    const together = new Map<IndexedFile, boolean>();
    const isTogether = (other: IndexedFile) => remember(together, other, () => loadTogether(file, other.file));
    const twins = remember(
      byText,
      `${words.hashes.length} ${hashAt(words, 0, words.hashes.length)} ${targets}`,
      () => [],
    );
    const plain = ({ file: { sent } }: IndexedFile) => withSingleSpaces(sent.text);
    const isSubstantial = (other: IndexedFile) =>
      words.hashes.length >= (other.file.level === file.level ? SHINGLE : 2);
    const twin = twins.find((other) => isSubstantial(other) && isTogether(other) && plain(other) === plain(entry));
    twins.push(entry);
    if (twin) {
      overlaps.identical.push(pairOf(entry, twin));
      continue;
    }

    const runs = index.runsIn(entry, isTogether);
    index.add(entry);
    const sameName = (byName.get(nameOf(file.path)) ?? [])
      .slice(0, MOST_POSTINGS)
      .filter((other) => other.rank < rank && isTogether(other));
    const sizes = (other: IndexedFile) => [words.hashes.length, other.words.hashes.length];
    const sharers = [...runs].filter(
      ([, found]) => sum(found, ({ start, end }) => end - start) * 5 >= words.hashes.length,
    );
    const nearCopy = [...new Set([...sharers.map(([other]) => other), ...sameName])]
      .filter(
        (other) =>
          Math.min(...sizes(other)) >= Math.max(15, Math.max(...sizes(other)) / 2) && plain(other) !== plain(entry),
      )
      .find((other) => similarityOf(entry, other) >= SIMILAR && sharesMostBlocks(entry, other));
    if (nearCopy) overlaps.diverged.push({ ...pairOf(entry, nearCopy), similarity: similarityOf(entry, nearCopy) });

    const passages = [...runs]
      .flatMap(([other, found]) =>
        other === nearCopy ? [] : found.flatMap((run) => passageOf(entry, other, run) ?? []),
      )
      .sort((a, b) => a.span.start - b.span.start);
    let reportedUpTo = nearCopy ? Infinity : 0;
    for (const passage of passages) {
      if (passage.span.start < reportedUpTo) continue;
      overlaps.passages.push(passage);
      reportedUpTo = passage.span.end;
    }
  }
  return overlaps;
}
