// Which passages a review is about: those in the paths asked for, and with --since or --staged those that a change touches.
import type { ClaimDocument } from '../../claims/document.ts';
import type { Verdict } from '../../claims/judge.ts';
import { statesToCompare } from '../../engine/compared-states.ts';
import type { Inspection } from '../../engine/inspection.ts';
import type { Snapshot } from '../../repository/project.ts';
import { causesOf } from '../../review/check-pin.ts';
import { type CheckedAnswer, isBroken, Review } from '../../review/review.ts';
import type { Subject } from '../../review/subject.ts';
import { pathsOf } from '../../tree/changes.ts';
import { isWithin } from '../../util/paths.ts';
import { type AuditSettings, comparisonOf } from '../audit/audit.ts';
import { askedPaths } from '../audit/narrowing.ts';

export interface Standing {
  subject: Subject;
  answers: CheckedAnswer[];
}

export interface ChangeOptions {
  since?: string | undefined;
  staged?: boolean | undefined;
  /** In CI, which may lack the history to find a merge base. */
  comparison?: AuditSettings['comparison'];
}

/** A review reads the files on disk, since those are what a model can read. */
export const openReview = async (inspection: Inspection): Promise<Review> =>
  new Review(await inspection.model({ expectsHistory: true }));

/** Whether a file is in the paths asked for, and not ignored by the configuration. */
export function askedFiles({ workspace, config }: Pick<Inspection, 'workspace' | 'config'>, { model }: Review) {
  const isAsked = askedPaths(workspace, model);
  const isWanted = (path: string) => isAsked(path) && !config.isIgnored(model.project.inside(path) ?? '');
  return ({ path, realPath }: ClaimDocument): boolean => isWanted(path) || isWanted(realPath);
}

export function askedSubjects(inspection: Inspection, review: Review): Subject[] {
  const isAsked = askedFiles(inspection, review);
  return review.subjects().filter(({ copies }) => copies.some(({ file }) => isAsked(file)));
}

/** A change touches a passage that it wrote, one whose pin it broke, and an unanswered one that names a file of it. */
export async function touchedByChange(
  inspection: Inspection,
  standings: Standing[],
  { since, staged, comparison: given }: ChangeOptions,
  claimsOf: (subject: Subject) => Verdict[],
): Promise<Standing[]> {
  const comparison = given ?? comparisonOf({ ...(since !== undefined && { since }), staged: staged ?? false });
  if (!comparison) return standings;
  const states = await statesToCompare(inspection.workspace, comparison);
  const reviewAt = async (snapshot: Snapshot) =>
    new Review(await inspection.model({ snapshot: { ...snapshot, isEarlier: true }, notices: new Set() }));
  const [before, after] = [await reviewAt(states.before), await reviewAt(states.after)];
  const [old, present] = [before, after].map((review) => new Set(review.subjects().map(({ id }) => id)));
  const changed = new Set(pathsOf(states.changes));
  const isChanged = (place: string) => [...changed].some((path) => isWithin(place, path));

  const isTouched = async ({ subject, answers }: Standing) => {
    if (!present?.has(subject.id)) return false;
    if (!old?.has(subject.id)) return true;
    if (answers.length === 0)
      return claimsOf(subject).some((verdict) => {
        if (verdict.outcome !== 'false') return changed.has(verdict.target ?? '');
        // Any edit below a folder would touch all that names it, so a folder counts only once the claim is false.
        const { target } = verdict.fault.evidence;
        return !!target && isChanged(target);
      });
    const suspects = answers.filter(({ pins }) => pins.some((pin) => causesOf(pin).some(isChanged)));
    const brokenIn = async (review: Review) =>
      (await Promise.all(suspects.map(({ entry }) => review.check(entry)))).flatMap(({ pins }) =>
        pins.filter(isBroken),
      );
    const [then, now] = await Promise.all([brokenIn(before), brokenIn(after)]);
    return now.some(({ pin }) => !then.some((earlier) => earlier.pin === pin));
  };
  const touched = await Promise.all(standings.map(isTouched));
  return standings.filter((_, at) => touched[at]);
}
