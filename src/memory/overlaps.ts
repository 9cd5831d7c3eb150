// Text that two memory files share. Files are compared through one index, never pair by pair.

import { type Words, wordsOf } from '../markdown/word-hashes.ts';
import type { Project } from '../repository/project.ts';
import { countTokens } from '../tokens/count.ts';
import { groupBy, remember, sum } from '../util/collections.ts';
import { nameOf } from '../util/paths.ts';
import { type Span, spanHolding } from '../util/spans.ts';
import { whichToKeep } from './copies.ts';
import type { MemoryFile } from './memory-file.ts';

/** `file` repeats `original`. The finding goes to `file`, which is the one that the user can more likely change. */
interface Copy {
  file: MemoryFile;
  original: MemoryFile;
  /** Advice on which of the two to keep, with its reason. */
  whichToKeep(): string;
}

interface RepeatedPassage extends Copy {
  /** In `file`. */
  span: Span;
  /** Where it starts in `original`. */
  originalStart: number;
  readonly tokens: number;
}

export interface Overlaps {
  identical: Copy[];
  diverged: (Copy & { similarity: number })[];
  passages: RepeatedPassage[];
}

interface IndexedFile {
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

/** A shingle is this many words in a row. Files are compared by the hashes of their shingles. */
const SHINGLE = 8;
/** The least weight of a passage that is reported: 20 words, or 40 CJK characters. */
const PASSAGE_WEIGHT = 40;
/** The share of three-word sequences from which two files are near copies. */
const SIMILAR = 0.7;
/** How many other files are compared for one shingle or one name, which keeps the time linear. */
const MOST_POSTINGS = 24;
const LEVEL_ORDER = { managed: 0, user: 1, project: 2, local: 3, auto: 4 };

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

const copyOf = (project: Project, { file }: IndexedFile, { file: original }: IndexedFile, span?: Span): Copy => ({
  file,
  original,
  whichToKeep: () => whichToKeep(project, file, original, span),
});

/** The prose of a run, without the stray words that it shares with a neighbouring block. */
function passageOf(project: Project, entry: IndexedFile, original: IndexedFile, run: Run): RepeatedPassage | undefined {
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
    ...copyOf(project, entry, original, span),
    span,
    get tokens() {
      return countTokens(source.slice(span));
    },
    originalStart: original.words.starts[run.originalStart + start - run.start] ?? 0,
  };
}

export function findOverlaps(
  project: Project,
  files: readonly MemoryFile[],
  loadTogether: (a: MemoryFile, b: MemoryFile) => boolean,
): Overlaps {
  // The copy of lower rank is the original: it is outside the project, loaded earlier, or of a wider level.
  const rank = (file: MemoryFile) =>
    (project.inside(file.path) === undefined ? 0 : 100) + (file.loads === 'launch' ? 0 : 10) + LEVEL_ORDER[file.level];
  const entries = files
    .filter(({ loads }) => loads !== 'never')
    .sort((a, b) => rank(a) - rank(b))
    .map((file): IndexedFile => ({ file, words: wordsOf(file.document) }));
  const overlaps: Overlaps = { identical: [], diverged: [], passages: [] };
  const index = new ShingleIndex();
  const byText = new Map<string, IndexedFile[]>();
  const byName = groupBy(entries, ({ file }) => nameOf(file.path));

  for (const entry of entries) {
    const { file, words } = entry;
    const together = new Map<IndexedFile, boolean>();
    const isTogether = (other: IndexedFile) => remember(together, other, () => loadTogether(file, other.file));
    // Files that both say `@AGENTS.md` import different files, so the targets are part of the key.
    const targets = file.content.imports.map(({ target }) => (target && project.tree.isFile(target) ? target : ''));
    const twins = remember(
      byText,
      `${words.hashes.length} ${hashAt(words, 0, words.hashes.length)} ${targets}`,
      () => [],
    );
    const plain = ({ file: { sent } }: IndexedFile) => sent.text.replace(/\s+/g, ' ');
    const isSubstantial = (other: IndexedFile) =>
      words.hashes.length >= (other.file.level === file.level ? SHINGLE : 2);
    const twin = twins.find((other) => isSubstantial(other) && isTogether(other) && plain(other) === plain(entry));
    twins.push(entry);
    if (twin) {
      overlaps.identical.push(copyOf(project, entry, twin));
      continue;
    }

    const runs = index.runsIn(entry, isTogether);
    index.add(entry);
    const sameName = (byName.get(nameOf(file.path)) ?? [])
      .slice(0, MOST_POSTINGS)
      .filter((other) => rank(other.file) < rank(file) && isTogether(other));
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
    if (nearCopy)
      overlaps.diverged.push({ ...copyOf(project, entry, nearCopy), similarity: similarityOf(entry, nearCopy) });

    const passages = [...runs]
      .flatMap(([other, found]) =>
        other === nearCopy ? [] : found.flatMap((run) => passageOf(project, entry, other, run) ?? []),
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
