// Text that two memory files share. Files are compared through one index, never pair by pair.

import { type Words, wordsOf } from '../markdown/words.ts';
import type { Project } from '../repository/project.ts';
import { groupBy, remember, sum } from '../util/collections.ts';
import { nameOf } from '../util/paths.ts';
import { type Span, spanHolding } from '../util/spans.ts';
import type { Memory, MemoryFile } from './memory.ts';

/** `file` is where the reader can act, and `original` the one that it repeats. */
export interface Copy {
  file: MemoryFile;
  original: MemoryFile;
}

export interface Passage extends Copy {
  span: Span;
  originalStart: number;
}

export interface Overlaps {
  identical: Copy[];
  diverged: (Copy & { similarity: number })[];
  passages: Passage[];
}

interface Entry {
  file: MemoryFile;
  words: Words;
  trigrams?: Set<number>;
}

/** A run of words that stands in two files. */
interface Run {
  start: number;
  end: number;
  originalStart: number;
}

const SHINGLE = 8;
const PASSAGE_WEIGHT = 40;
const SIMILAR = 0.7;
const MOST_POSTINGS = 24;
const LEVEL_ORDER = { managed: 0, user: 1, project: 2, local: 3, auto: 4 };

function hashAt({ hashes }: Words, start: number, length: number): number {
  let hash = 0;
  for (let at = start; at < start + length; at += 1) hash = (Math.imul(hash, 0x01000193) + (hashes[at] as number)) | 0;
  // Within 30 bits, V8 keeps a key as a plain integer.
  return hash & 0x3fffffff;
}

function similarityOf(a: Entry, b: Entry): number {
  const [ours, theirs] = [a, b].map((entry) => {
    entry.trigrams ??= new Set(entry.words.hashes.slice(2).map((_, at) => hashAt(entry.words, at, 3)));
    return entry.trigrams;
  }) as [Set<number>, Set<number>];
  let shared = 0;
  for (const trigram of ours) if (theirs.has(trigram)) shared += 1;
  return (2 * shared) / (ours.size + theirs.size);
}

/** Tells an edited copy from a short file in which one borrowed paragraph is most of the words. */
function sharesMostBlocks({ file, words }: Entry, other: Entry): boolean {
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
  private readonly postings = new Map<number, { entry: Entry; at: number }[]>();

  add(entry: Entry): void {
    for (let at = 0; at + SHINGLE <= entry.words.hashes.length; at += SHINGLE) {
      const list = remember(this.postings, hashAt(entry.words, at, SHINGLE), () => []);
      if (list.length < MOST_POSTINGS && list.at(-1)?.entry !== entry) list.push({ entry, at });
    }
  }

  runsIn({ words }: Entry, isRelevant: (other: Entry) => boolean): Map<Entry, Run[]> {
    const runs = new Map<Entry, Run[]>();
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

/** The prose of a run, without the stray words that it shares with a neighbouring block. */
function passageOf(entry: Entry, original: Entry, run: Run): Passage | undefined {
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
  return {
    file: entry.file,
    original: original.file,
    span: { start: starts[start] ?? 0, end: lastStart + lastWord.length },
    originalStart: original.words.starts[run.originalStart + start - run.start] ?? 0,
  };
}

function findOverlaps(memory: Memory, project: Project): Overlaps {
  const rank = (file: MemoryFile) =>
    (project.inside(file.path) === undefined ? 0 : 100) + (file.loads === 'launch' ? 0 : 10) + LEVEL_ORDER[file.level];
  const entries = memory.prose
    .filter(({ loads }) => loads !== 'never')
    .sort((a, b) => rank(a) - rank(b))
    .map((file): Entry => ({ file, words: wordsOf(file.document) }));
  const overlaps: Overlaps = { identical: [], diverged: [], passages: [] };
  const index = new ShingleIndex();
  const byText = new Map<string, Entry[]>();
  const byName = groupBy(entries, ({ file }) => nameOf(file.path));

  for (const entry of entries) {
    const { file, words } = entry;
    const together = new Map<Entry, boolean>();
    const isTogether = (other: Entry) => remember(together, other, () => memory.loadTogether(file, other.file));
    // The same pointer, such as `@AGENTS.md`, means another file in each folder.
    const targets = file.content.imports.map(({ target }) => (target && project.tree.isFile(target) ? target : ''));
    const twins = remember(
      byText,
      `${words.hashes.length} ${hashAt(words, 0, words.hashes.length)} ${targets}`,
      () => [],
    );
    const plain = ({ file: { sent } }: Entry) => sent.text.replace(/\s+/g, ' ');
    const isSubstantial = (other: Entry) => words.hashes.length >= (other.file.level === file.level ? SHINGLE : 2);
    const twin = twins.find((other) => isSubstantial(other) && isTogether(other) && plain(other) === plain(entry));
    twins.push(entry);
    if (twin) {
      overlaps.identical.push({ file, original: twin.file });
      continue;
    }

    const runs = index.runsIn(entry, isTogether);
    index.add(entry);
    const namesakes = (byName.get(nameOf(file.path)) ?? [])
      .slice(0, MOST_POSTINGS)
      .filter((other) => rank(other.file) < rank(file) && isTogether(other));
    const sizes = (other: Entry) => [words.hashes.length, other.words.hashes.length];
    const sharers = [...runs].filter(
      ([, found]) => sum(found, ({ start, end }) => end - start) * 5 >= words.hashes.length,
    );
    const relative = [...new Set([...sharers.map(([other]) => other), ...namesakes])]
      .filter(
        (other) =>
          Math.min(...sizes(other)) >= Math.max(15, Math.max(...sizes(other)) / 2) && plain(other) !== plain(entry),
      )
      .find((other) => similarityOf(entry, other) >= SIMILAR && sharesMostBlocks(entry, other));
    if (relative) overlaps.diverged.push({ file, original: relative.file, similarity: similarityOf(entry, relative) });

    const passages = [...runs]
      .flatMap(([other, found]) =>
        other === relative ? [] : found.flatMap((run) => passageOf(entry, other, run) ?? []),
      )
      .sort((a, b) => a.span.start - b.span.start);
    let reportedUpTo = relative ? Infinity : 0;
    for (const passage of passages) {
      if (passage.span.start < reportedUpTo) continue;
      overlaps.passages.push(passage);
      reportedUpTo = passage.span.end;
    }
  }
  return overlaps;
}

const known = new WeakMap<Memory, Overlaps>();

export function overlapsOf(memory: Memory, project: Project): Overlaps {
  return remember(known, memory, () => findOverlaps(memory, project));
}
