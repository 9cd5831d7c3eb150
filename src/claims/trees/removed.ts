// What history proves about the names of a tree.

import type { MemoryFile } from '../../memory/memory-file.ts';
import { stoodAt } from '../../memory/past-text.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { renameSafety } from '../../memory/renames.ts';
import { describeFate, type Fate } from '../../repository/history.ts';
import type { Project } from '../../repository/project.ts';

import { isWithin, nameOf, parentOf } from '../../util/paths.ts';
import { disproved, showPathIn } from '../claim.ts';
import type { PlaceClaim, PlaceVerdict } from '../place-verdict.ts';

export interface Removal {
  fate: Fate;
  /** The line stood in memory while the path existed. */
  wasTrue: boolean;
}

/** The fate of the latest file of this name that was removed anywhere below `folder`, if none is left there. */
export async function removedBelow(
  { history, index }: Project,
  folder: string,
  name: string,
): Promise<Fate | undefined> {
  const isBelow = (path: string) => isWithin(folder, path);
  if (index.endingIn(name).some(isBelow)) return undefined;
  const path = (await history.everRemoved()).filesEndingIn(name).find(isBelow);
  return path === undefined ? undefined : (await history.fatesOf([path])).get(path);
}

export async function removalOf(
  { project, memory }: ProjectModel,
  file: MemoryFile,
  { span }: Pick<PlaceClaim, 'span'>,
  fate: Fate | undefined,
): Promise<Removal | undefined> {
  return fate && { fate, wasTrue: await stoodAt(project, memory, file, span, fate.lastSeenIn) };
}

/** Only a rename within one folder has a fix. After a move, the entry belongs on another branch. */
export async function goneFromTree(model: ProjectModel, claim: PlaceClaim, fate: Fate): Promise<PlaceVerdict> {
  const show = showPathIn(model.project);
  const { path, movedTo } = fate;
  const stayed = movedTo !== undefined && parentOf(movedTo) === parentOf(path);
  const safety = stayed ? await renameSafety(model, claim.file, claim.span, fate) : 'harmful';
  const text = claim.text.replace(/[^/]+(?=\/?$)/, () => nameOf(movedTo ?? ''));
  return disproved(claim, `${show(path)} was ${describeFate(fate, show)}`, {
    type: 'gone-from-tree',
    replacement: safety === 'harmful' ? undefined : { text, isSafe: safety === 'safe' && !/[\s`]/.test(text) },
  });
}
