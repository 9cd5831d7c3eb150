import { disproved, excused, holds, type ShowPath, unknown, type Verdict } from '../claim.ts';
import { CALLED_GONE, cuesAround, hasCue, sentenceAround } from '../cues.ts';
import type { VersionClaim } from './extract.ts';
import type { Requirement } from './resolve.ts';

export type VersionVerdict = Verdict<VersionClaim, { type: 'other-major'; majorInUse: number }>;

/** "On" and "in" are cue words, but "built on Django 4" does state the version in use. */
const BUILT_ON = /\b(built|based|runs?|written) (on|in)\b/i;
/** Two versions within so many characters are read as a comparison. */
const COMPARISON_DISTANCE = 200;

/** The verdict on a version, if the words just before it settle it. Then no manifest needs to be read. */
export function judgeWording(claim: VersionClaim): VersionVerdict | undefined {
  const { start } = claim.span;
  const before = claim.file.document.source.text.slice(Math.max(0, start - 60), start);
  const [lastWords = ''] = /(?:\S+ ){0,3}\S*$/.exec(before.slice(before.lastIndexOf('\n') + 1)) ?? [];
  return hasCue('beforeOtherVersion', lastWords.replace(BUILT_ON, ''))
    ? excused(claim, 'the words before it show that it need not be the version in use')
    : undefined;
}

/** `others` are the claims that `judgeWording` left open. */
export function judgeVersion(
  claim: VersionClaim,
  requirements: readonly Requirement[],
  others: readonly VersionClaim[],
  show: ShowPath,
): VersionVerdict {
  const { file, span, packageName, major, isMinimum } = claim;
  const [first] = requirements;
  if (!first) return unknown(claim, 'no manifest lists a package of this name');
  if (requirements.some(({ lowest, highest }) => major <= highest && (isMinimum || major >= lowest)))
    return holds(claim, 'a manifest allows this version');
  if (first.highest === 0)
    return unknown(claim, 'the package is at 0.x, so the number may be that of the product it is named after');
  if (hasCue('compatibility', sentenceAround(file.document, span)))
    return excused(claim, 'the sentence is about an upgrade or about compatibility');
  const givesVersionInUse = (other: VersionClaim) =>
    other.file === file &&
    other.packageName === packageName &&
    other.major === first.lowest &&
    Math.abs(other.span.start - span.start) < COMPARISON_DISTANCE;
  if (others.some(givesVersionInUse)) return excused(claim, 'the text near it also names the version in use');
  if (cuesAround(file.document, span).isGone) return excused(claim, CALLED_GONE);
  const reason = `${show(first.manifest)} has ${packageName} ${first.range}`;
  return disproved(claim, reason, { type: 'other-major', majorInUse: first.lowest });
}
