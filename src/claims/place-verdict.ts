import type { Claim, Verdict } from './claim.ts';

/** "This place exists": an entry of a directory tree, a heading, a line of a file, or an imported module. */
export interface PlaceClaim extends Claim {
  kind: 'path';
}

export interface PlaceFault {
  type: 'gone-from-tree' | 'not-in-tree' | 'wrong-tree' | 'missing-heading' | 'past-the-end' | 'gone-module';
  /** What to write instead. It is safe if it is the one right answer. */
  replacement?: { text: string; isSafe: boolean };
}

export type PlaceVerdict = Verdict<PlaceClaim, PlaceFault>;

/** The reason of a verdict on a path that the listing lacks, but that is not surely absent. */
