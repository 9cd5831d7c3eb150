import type { Verdict } from '../claim.ts';
import type { PathClaim } from './extract.ts';

export interface PathFault {
  /**
   * - `removed`: history held it.
   * - `not-with-neighbours`: the other paths of its list or table exist.
   * - `not-in-folder`: its folder has files of its type but not this one, which proves less.
   */
  type: 'removed' | 'broken-link' | 'not-with-neighbours' | 'not-in-folder';
  /** What to write instead. It is safe if it is the one right answer. */
  replacement?: { text: string; isSafe: boolean };
  /** The text around it has the new name already, so writing that again would garble it. */
  namesSuccessor?: boolean;
}

export type PathVerdict = Verdict<PathClaim, PathFault>;
