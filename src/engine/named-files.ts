// A memory file that the user names is audited, even where a launch in this project would not reach it.

import type { Memory } from '../memory/memory.ts';
import type { Project } from '../repository/project.ts';
import { spellingsAmong } from '../tree/spelling.ts';
import { join, nameOf, parentOf } from '../util/paths.ts';
import type { Workspace } from './workspace.ts';

const INDEX_FOLDER = /\/(?:projects\/[^/]+\/memory|agent-memory(?:-local)?\/[^/]+)$/;

/** The folders with a MEMORY.md that were named: by the index, by a topic file, or by a folder above. */
export function namedIndexFolders({ paths, wholeDisk, repository, root }: Workspace): string[] {
  const isProject = repository !== undefined || wholeDisk.isFile(join(root, 'CLAUDE.md'));
  const candidates = paths.flatMap((path) => {
    if (wholeDisk.isFile(path)) return [parentOf(path)];
    const projects = nameOf(path) === 'projects' ? wholeDisk.names(path).map((name) => join(path, name)) : [path];
    return [path, ...projects.map((folder) => join(folder, 'memory'))];
  });
  // In a project, a MEMORY.md in any other place is a stray file that never loads.
  return [...new Set(candidates)].filter(
    (folder) => (!isProject || INDEX_FOLDER.test(folder)) && wholeDisk.isFile(join(folder, 'MEMORY.md')),
  );
}

/** The named files, from the root. A named folder stands for its CLAUDE.md, in case git ignores it. */
export const namedInProject = (
  { wholeDisk, spelling }: Workspace,
  project: Project,
  paths: readonly string[],
): string[] =>
  paths.flatMap((path) => {
    const file = wholeDisk.isFile(path) ? path : join(path, 'CLAUDE.md');
    const inside = wholeDisk.isFile(file) && project.inside(file);
    if (!inside || project.index.hasFile(inside)) return inside || [];
    // Git may spell it in another way than the disk, and under both names it would load twice.
    const listed = spellingsAmong(inside, project.index.files).slice(1);
    return listed.find((other) => spelling.isSame(project.absolute(other), file)) ?? inside;
  });

/** A named path as the model spells it, which is how the client asks for the file. */
export const asInModel = ({ spelling }: Workspace, memory: Memory, path: string): string =>
  spelling.among(path, [
    ...[...memory.files, ...memory.forOtherAgents].flatMap((file) => [file.path, file.realPath]),
    ...memory.unloaded.map((skip) => skip.path),
  ]);

/** Tells of each named file whose text was not checked, so that "No problems" does not seem to cover it. */
export function noteUncheckedFiles(
  workspace: Workspace,
  project: Project,
  memory: Memory,
  isIgnored: (path: string) => boolean,
): void {
  for (const path of workspace.paths.map((named) => asInModel(workspace, memory, named))) {
    const skip = memory.unloaded.find((file) => file.path === path);
    const isCheckedAnyway =
      skip?.cause === 'empty' || skip?.cause === 'repeated' || memory.forOtherAgents.some((file) => file.path === path);
    const inside = project.inside(path);
    if (inside && isIgnored(inside))
      project.notices.add(`The configuration ignores ${project.show(path)}, so it was not checked.`);
    else if (skip && !isCheckedAnyway)
      project.notices.add(`The text of ${project.show(path)} was not checked, since it does not load: ${skip.reason}.`);
  }
}
