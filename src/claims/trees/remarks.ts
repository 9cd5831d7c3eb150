// File names in the comments of a tree, and in diagrams. Their folder is not drawn, so only time can prove them stale.

import type { MemoryFile } from '../../memory/memory-file.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { extensionOf, join } from '../../util/paths.ts';
import { claimAt, holds, MAY_BE_UNLISTED, unknown } from '../claim.ts';
import { homeFolderOf } from '../home-folder.ts';
import type { PlaceVerdict } from '../place-verdict.ts';
import type { Remark } from './extract.ts';
import { goneFromTree, removalOf, removedBelow } from './removed.ts';

/** `folders` are those that the name may be in, most likely first. */
export async function judgeRemark(
  model: ProjectModel,
  file: MemoryFile,
  { span, name }: Remark,
  folders: readonly string[],
): Promise<PlaceVerdict> {
  const { project } = model;
  const claim = claimAt('path', file, span);
  if (project.index.endingIn(name).length > 0) return holds(claim, 'it is the end of a path that exists');
  if (!project.index.hasExtension(extensionOf(name))) return unknown(claim, 'no file has this extension');
  const paths = folders.map((folder) => join(folder, name));
  const fates = await project.history.fatesOf(paths);
  const fate =
    paths.map((path) => fates.get(path)).find(Boolean) ??
    (await removedBelow(project, homeFolderOf(project, file), name));
  const removal = await removalOf(model, file, claim, fate);
  if (!removal?.wasTrue) return unknown(claim, 'history does not show that it existed while this line stood');
  return project.presence(project.absolute(removal.fate.path)) === 'absent'
    ? goneFromTree(model, claim, removal.fate)
    : unknown(claim, MAY_BE_UNLISTED);
}
