// A memory file that the user names is audited, even where a launch in this project would not reach it.

import type { Memory } from '../memory/memory.ts';
import type { Project } from '../repository/project.ts';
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
export const namedInProject = ({ wholeDisk }: Workspace, project: Project, paths: readonly string[]): string[] =>
  paths.flatMap((path) => {
    const file = wholeDisk.isFile(path) ? path : join(path, 'CLAUDE.md');
    return (wholeDisk.isFile(file) && project.inside(file)) || [];
  });

/** Tells of each named file whose text was not checked, so that "No problems" does not seem to cover it. */
export function noteUncheckedFiles(
  { paths }: Workspace,
  project: Project,
  memory: Memory,
  isIgnored: (path: string) => boolean,
): void {
  for (const path of paths) {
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
