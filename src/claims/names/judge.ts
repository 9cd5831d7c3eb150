import { disproved, excused, holds, unknown, type Verdict } from '../claim.ts';
import { CALLED_GONE, cuesAround } from '../cues.ts';
import type { NameClaim } from './extract.ts';
import type { NameResolution } from './resolve.ts';

export type NameVerdict = Verdict<NameClaim, { type: 'removed' }>;

export function judgeName(claim: NameClaim, resolution: NameResolution): NameVerdict {
  if (resolution.status === 'found') return holds(claim, 'the sources hold it');
  if (resolution.status !== 'removed')
    return unknown(claim, 'the history that was read never held it, so it may belong to a library or an example');
  if (cuesAround(claim.file.document, claim.span).isGone) return excused(claim, CALLED_GONE);
  return disproved(claim, `${resolution.commit} took it out of ${resolution.path}`, { type: 'removed' });
}
