// A name in a nested list is both a path and an entry of a tree. One fault must still give one finding.

import { groupBy } from '../util/collections.ts';
import type { Verdict } from './claim.ts';
import type { PlaceVerdict } from './place-verdict.ts';
import { isSettledByTree } from './trees/judge.ts';

const lineOf = ({ claim: { file, span } }: Verdict) => `${file.document.source.lineOf(span.start)} ${file.path}`;

/**
 * Joins the verdicts on paths with those on places. On the same span, a place knows more, so its verdict stands if it
 * has decided. Where spans only overlap, as `a.ts` and `a.ts:75` do, a fault of the path is the only fault.
 */
export function joinPaths<V extends Verdict>(
  paths: readonly V[],
  places: readonly PlaceVerdict[],
): (V | PlaceVerdict)[] {
  if (places.length === 0) return [...paths];
  const byLine = groupBy(paths, lineOf);
  const overruled = new Set<V>();
  const kept = places.filter((place) => {
    const { start, end } = place.claim.span;
    const rivals = (byLine.get(lineOf(place)) ?? []).filter(
      ({ claim: { span } }) => span.start < end && start < span.end,
    );
    const twins = rivals.filter(({ claim: { span } }) => span.start === start && span.end === end);
    if (twins.length === 0) return !rivals.some(({ fault }) => fault);
    if (!place.fault && !isSettledByTree(place)) return false;
    for (const twin of twins) overruled.add(twin);
    return true;
  });
  return [...paths.filter((path) => !overruled.has(path)), ...kept];
}
