// Decides whether a heading or a line that a file lacks is a fault.

import { stoodAt } from '../../memory/past-text.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { Version } from '../../repository/past-contents.ts';
import { nearest } from '../../util/nearest.ts';
import { disproved, excused, showPathIn, unknown } from '../claim.ts';
import { CALLED_GONE, cuesAround } from '../cues.ts';
import type { PlaceClaim, PlaceVerdict } from '../place-verdict.ts';
import type { Location } from './extract.ts';
import { countLines, type Lacking, type LocationResolver } from './resolve.ts';

/** Directives with which site generators add headings: includes, API references and components. */
const ADDS_HEADINGS = /^(?:::: ?[\w]+\.|--8<--|\{[%{!]|<!-- ?@include|import .{1,200} from )/m;
const MOST_EDITS = 3;
const MOST_HEADINGS = 300;

/** The heading that stands where the old one did, between the same neighbours, or else one that is spelt alike. */
function successorOf(anchor: string, now: readonly string[], before: readonly string[]): string | undefined {
  const at = before.indexOf(anchor);
  const place = at > 0 ? now.indexOf(before[at - 1] as string) + 1 : 0;
  const isInPlace = at >= 0 && (at === 0 || place > 0) && now[place + 1] === before[at + 1];
  const heading = isInPlace ? now[place] : undefined;
  return heading && !before.includes(heading) ? heading : nearest(anchor, now.slice(0, MOST_HEADINGS), MOST_EDITS);
}

/** `last` is the last version of the file that had the place, if any did. */
export async function judgeLocation(
  { project, memory }: ProjectModel,
  resolver: LocationResolver,
  claim: PlaceClaim,
  { place, isLink }: Location,
  { path, text }: Lacking,
  last: Version | undefined,
): Promise<PlaceVerdict> {
  const wasTrue = last !== undefined && (await stoodAt(project, memory, claim.file, claim.span, last.lastSeenIn));
  // A link should work whatever its sentence says.
  if (!wasTrue && !isLink) {
    const cues = cuesAround(claim.file.document, claim.span);
    if (cues.isGone) return excused(claim, CALLED_GONE);
    if (cues.isExample) return excused(claim, 'the text may give it as an example');
  }
  const shown = showPathIn(project)(path);
  const when = last?.commit ?? 'this change';
  if (typeof place === 'number') {
    if (!last && !claim.text.includes('/'))
      return unknown(claim, 'no file of this name was ever that long, so it may be in another project');
    const history = last ? `; it was shortened from ${countLines(last.text)} in ${when}` : '';
    return disproved(claim, `${shown} ends at line ${countLines(text)}${history}`, { type: 'past-the-end' });
  }
  if (!last && ADDS_HEADINGS.test(text)) return unknown(claim, 'a site generator may add headings to this file');
  const headingsIn = (version = '') => resolver.anchorsIn(version)?.headings ?? [];
  const successor = successorOf(place.toLowerCase(), headingsIn(text), headingsIn(last?.text));
  return disproved(claim, last ? `${shown} lost this heading in ${when}` : `${shown} has no such heading`, {
    type: 'missing-heading',
    replacement: successor ? { text: claim.text.replace(/#.*/, () => `#${successor}`), isSafe: false } : undefined,
  });
}
