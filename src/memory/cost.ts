// What memory costs at launch and once a file has been read.

import { sum } from '../util/collections.ts';
import type { Memory } from './memory.ts';

/** A number of files, and the tokens of memory that are loaded once any one of them has been read. */
export interface Tally {
  files: number;
  tokens: number;
}

/** The median and the largest cost in tokens, over a number of files. */
export interface Spread {
  files: number;
  median: number;
  max: number;
}

export function spreadOf(tallies: readonly Tally[]): Spread {
  const sorted = tallies.filter(({ files }) => files > 0).sort((a, b) => a.tokens - b.tokens);
  const files = sum(sorted, (tally) => tally.files);
  let passed = 0;
  const middle = sorted.find((tally) => {
    passed += tally.files;
    return passed * 2 >= files;
  });
  return { files, median: middle?.tokens ?? 0, max: sorted.at(-1)?.tokens ?? 0 };
}

/** What the launch and one read cost together, over all files or over those for which `counts` is true. */
export function afterRead(memory: Memory, counts?: (fileId: number) => boolean): Spread {
  const { launchTokens } = memory;
  return spreadOf(
    memory.reads.groups.map(({ fileIds, tokens }) => ({
      files: (counts ? fileIds.filter(counts) : fileIds).length,
      tokens: launchTokens + tokens,
    })),
  );
}
