import { BASELINE_NAME, CONFIG_NAMES } from '../config/names.ts';
import type { Memory } from '../memory/memory.ts';
import type { Project } from '../repository/project.ts';
import { isMemoryPath } from '../tree/git-storage.ts';
import { listOf } from '../util/words.ts';
import type { Workspace } from './workspace.ts';

/** Names the tracked files that would have been read, had a sparse checkout not left them off the disk. */
export function noteSparseFiles(workspace: Workspace, project: Project, memory: Memory, sparse: readonly string[]) {
  const imported = new Set(memory.distinct.flatMap(({ content }) => content.imports.map(({ target }) => target)));
  const unread = sparse.filter((path) => {
    const absolute = project.absolute(path);
    // The configuration and the baseline come from the disk even where memory comes from git.
    if (path === BASELINE_NAME || CONFIG_NAMES.includes(path)) return !workspace.tree.isFile(absolute);
    return (
      (isMemoryPath(path) || imported.has(absolute)) && memory.loader.launch.tree.locate(absolute).kind === 'missing'
    );
  });
  if (unread.length > 0)
    project.notices.add(`Outside this sparse checkout, so neither loaded here nor checked: ${listOf(unread)}`);
}
