// Most imports in samples are made up, so a missing module is a fault only if history held it.

import type { Document } from '../../markdown/document.ts';
import { stoodAt } from '../../memory/past-text.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { renameSafety } from '../../memory/renames.ts';
import { describeFate, type Fate } from '../../repository/history.ts';
import type { Project } from '../../repository/project.ts';
import { decodeText } from '../../util/encoding.ts';
import { disproved, excused, MAY_BE_UNLISTED, showPathIn, unknown } from '../claim.ts';
import { CALLED_GONE, cue, cuesAround } from '../cues.ts';
import { isSurelyAbsent } from '../paths/resolve.ts';
import type { PlaceClaim, PlaceVerdict } from '../place-verdict.ts';
import type { SampleImport } from './extract.ts';
import { type ModuleCandidate, specifierFor } from './resolve.ts';

const COUNTEREXAMPLE = cue(
  "bad|wrong|incorrect|avoid|never|don't|do not|old|before|legacy|deprecated|removed",
  '❌|✗|✘|🚫|悪い|禁止|旧|错误|금지|잘못',
);
const MOST_LINES_ABOVE = 12;

/** Whether the comment on an import, or the nearest one above it, or the text before the fence, warns against it. */
function isCounterexample({ source }: Document, offset: number): boolean {
  const own = source.lineOf(offset);
  for (let line = own; line > Math.max(0, own - MOST_LINES_ABOVE); line -= 1) {
    const text = source.line(line).slice(0, 300);
    const isFence = /^\s*(?:```|~~~)/.test(text);
    const label = isFence
      ? `${source.line(line - 2)}\n${source.line(line - 1)}`.slice(-300)
      : /\/[/*].*/.exec(text)?.[0];
    if (label !== undefined && COUNTEREXAMPLE.test(label)) return true;
    if (isFence || (label !== undefined && /^\s*\//.test(text))) return false;
  }
  return false;
}

/** Whether the removed module had a name that the sample takes from it. Otherwise the two may share a path by chance. */
async function heldImportedName({ history }: Project, { file, span }: PlaceClaim, fate: Fate): Promise<boolean> {
  const before = file.document.source.text.slice(Math.max(0, span.start - 400), span.start);
  const names = before.slice(before.lastIndexOf('import ')).match(/\b(?!(?:import|type|from|as)\b)\w{3,}/g) ?? [];
  const bytes = await history.contentAt(fate.lastSeenIn, fate.path);
  const text = bytes ? decodeText(bytes) : '';
  return names.some((name) => text.includes(name));
}

export async function judgeMissingModule(
  model: ProjectModel,
  claim: PlaceClaim,
  { specifier, isInFence }: SampleImport,
  candidates: readonly ModuleCandidate[],
): Promise<PlaceVerdict> {
  const { project, memory } = model;
  const { file, span } = claim;
  const fates = await project.history.fatesOf(candidates.map(({ path }) => path));
  const held = candidates.flatMap((candidate) => {
    const fate = fates.get(candidate.path);
    return fate ? { candidate, fate } : [];
  });
  const stood = await Promise.all(held.map(({ fate }) => stoodAt(project, memory, file, span, fate.lastSeenIn)));
  // A module may have been a .js file, then a .ts file, then a folder. The one that the line knew is meant.
  const meant = held.find((_, at) => stood[at]) ?? held[0];
  if (!meant) return unknown(claim, 'history does not show it, so the sample may have made it up');
  const { candidate, fate } = meant;
  if (!stood.includes(true)) {
    if (isInFence ? isCounterexample(file.document, span.start) : cuesAround(file.document, span).isGone)
      return excused(claim, CALLED_GONE);
    if (isInFence && !(await heldImportedName(project, claim, fate)))
      return unknown(claim, 'it was gone before the sample was written, and had none of the names that are imported');
  }
  if (!isSurelyAbsent(project, { base: '', path: fate.path })) return unknown(claim, MAY_BE_UNLISTED);
  const text = fate.movedTo && specifierFor(fate.movedTo, candidate, specifier);
  const isNamed = text && file.document.source.text.slice(Math.max(0, span.start - 500), span.end + 500).includes(text);
  const safety = text && !isNamed ? await renameSafety(model, file, span, fate) : 'harmful';
  const show = showPathIn(project);
  return disproved(claim, `${show(fate.path)} was ${describeFate(fate, show)}`, {
    type: 'gone-module',
    replacement:
      text && safety !== 'harmful' ? { text, isSafe: safety === 'safe' && !/[\s'"`]/.test(text) } : undefined,
  });
}
