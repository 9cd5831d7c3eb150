import { excused } from '../claim.ts';
import { CALLED_GONE, cuesInClause } from '../cues.ts';
import type { PathClaim } from './extract.ts';
import type { PathVerdict } from './verdict.ts';

/** The verdict on a missing path, if its words excuse it. They count only where time does not show it to be stale. */
export function judgeWording(claim: PathClaim, mayBeExample: boolean): PathVerdict | undefined {
  const cues = cuesInClause(claim.file.document, claim.span);
  if (cues.isGone) return excused(claim, CALLED_GONE);
  if (cues.mayBeAbsent) return excused(claim, 'the text calls it generated, optional or yet to be created');
  return mayBeExample && cues.isExample ? excused(claim, 'the text may give it as an example') : undefined;
}
