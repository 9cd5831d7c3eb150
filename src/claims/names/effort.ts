// How much is read to check names, and what first. It depends on the project and never on the clock.
import type { Document } from '../../markdown/document.ts';
import type { Project } from '../../repository/project.ts';
import { once } from '../../util/collections.ts';
import { folded, stemOf } from './code-text.ts';
import { lastWordOf, type NameClaim } from './extract.ts';

export interface Effort {
  /** All of today's code is searched before history, which is then asked only about the missing names. */
  searchesFirst: boolean;
  /** Every source is checked for an unstaged edit, and not only the likely ones. */
  checksEveryFile: boolean;
  /** Each commit that is looked at is this many times as far back as the one before. */
  stride: number;
  /** How far back they go at most. */
  commits: number;
  /** How many old versions of files are read, and how much of them in all. */
  files: number;
  bytes: number;
}

const SMALL_PROJECT = 200;
const MEDIUM_PROJECT = 1000;
/** The wide stride is a power of the narrow one, so --deep looks at every commit that a usual run does. */
const [NARROW_STRIDE, WIDE_STRIDE] = [Math.SQRT2, 8];
/** Comparing two far commits takes time by the number of files, so a usual run goes less far in a large project. */
const FILES_TIMES_COMMITS = 4_000_000;

export function effortFor({ isDeep, index: { files } }: Project): Effort {
  const isThorough = isDeep || files.length <= SMALL_PROJECT;
  return {
    searchesFirst: isThorough,
    checksEveryFile: isDeep || files.length <= MEDIUM_PROJECT,
    stride: isThorough ? NARROW_STRIDE : WIDE_STRIDE,
    commits: isDeep ? Number.POSITIVE_INFINITY : FILES_TIMES_COMMITS / files.length,
    files: isDeep ? 6000 : 40,
    bytes: isDeep ? 40_000_000 : 600_000,
  };
}

export const UNLIKELY = 2;

export interface Likelihood {
  /** Ranks a file as the place of a definition: 0 if it is called after a name, 1 if memory mentions it. */
  rankOf(path: string): number;
  /** The memory that the ranks follow from, along with the names. */
  documents: Document[];
}

export function likelihoodOf(claims: readonly NameClaim[], names: readonly string[]): Likelihood {
  const documents = [...new Set(claims.map(({ file }) => file.document))];
  const namesakes = once(() => new Set(names.map((name) => folded(lastWordOf(name)))));
  const mentioned = once(
    () => new Set(documents.flatMap(({ source }) => source.text.match(/(?<![\w-])[\w-]+(?=\.[a-z])/g) ?? [])),
  );
  const rankOf = (path: string) => {
    const stem = stemOf(path);
    return namesakes().has(folded(stem)) ? 0 : mentioned().has(stem) ? 1 : UNLIKELY;
  };
  return { rankOf, documents };
}
