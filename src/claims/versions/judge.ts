import { lowestOf } from '../../ecosystems/shared/ranges.ts';
import { disproved, excused, type ShowPath, silentFor, type Verdict } from '../claim.ts';
import type { Mismatch } from './compare.ts';
import type { VersionClaim } from './extract.ts';
import type { Turn } from './past.ts';
import type { Requirement } from './resolve.ts';
import { excuseFor } from './wording.ts';

interface VersionFault {
  /** What the text should say, with as many numbers as count. Undefined for a range with no lower end. */
  releaseInUse: string | undefined;
  /** The text gives the oldest release of a runtime that will do. */
  isOldest: boolean;
}

export type VersionVerdict = Verdict<VersionClaim, VersionFault>;

/** A manifest once agreed with the claim. */
export interface Past extends Turn {
  /** What that manifest has today. */
  requirement: Requirement;
  /** The claim's line was in memory then. */
  didLineStand: boolean;
}

/** Two versions within so many characters are read as a comparison. */
const COMPARISON_DISTANCE = 200;

/** `namesakes` are the claims about the same package in the same file. */
export function judgeMismatch(
  claim: VersionClaim,
  { meaning, against, unlessOutdated }: Mismatch,
  past: Past | undefined,
  namesakes: readonly VersionClaim[],
  show: ShowPath,
): VersionVerdict {
  const { manifest, name, range, allowed } = past?.requirement ?? against[0];
  const inUse = lowestOf(allowed).slice(0, claim.release.length).join('.');
  if (unlessOutdated && !past?.didLineStand) return silentFor(claim, unlessOutdated);
  // Words count for nothing against a line that was true, and that no manifest allows any more.
  if (unlessOutdated || !past?.didLineStand) {
    const excuse = excuseFor(claim, meaning);
    if (excuse) return excused(claim, excuse);
    const givesVersionInUse = ({ release, span }: VersionClaim) =>
      Math.abs(span.start - claim.span.start) < COMPARISON_DISTANCE && release.join('.') === inUse;
    if (namesakes.some(givesVersionInUse)) return excused(claim, 'the text near it also names the version in use');
  }
  const change = past ? `; ${past.commit ?? 'this change'} ruled the old version out` : '';
  return disproved(claim, `${show(manifest)} has ${name} ${range}${change}`, {
    releaseInUse: allowed[0]?.from ? inUse : undefined,
    isOldest: meaning === 'oldest',
  });
}
