// What memory costs at launch and once a file has been read.

import { sum } from '../util/collections.ts';
import type { Memory } from './memory.ts';

/** So many files, each of which brings memory to so many tokens. */
export interface Tally {
  files: number;
  tokens: number;
}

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

/** The launch plus one read, over the files that `counts` takes. */
export function afterRead(memory: Memory, counts?: (fileId: number) => boolean): Spread {
  const { launchTokens } = memory;
  return spreadOf(
    memory.reads.groups.map(({ fileIds, tokens }) => ({
      files: (counts ? fileIds.filter(counts) : fileIds).length,
      tokens: launchTokens + tokens,
    })),
  );
}
