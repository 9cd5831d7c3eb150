import { isScoped } from '../loading/load.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import { literalPrefix } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { join, lineage, parentOf } from '../util/paths.ts';
import { homeFolderOf } from './home-folder.ts';

const MOST_PATTERNS = 20;

/** The folders that a memory file speaks from, nearest first: its home, those of its `paths`, and all above them. */
export function referenceFolders(project: Project, file: MemoryFile): string[] {
  const home = homeFolderOf(project, file);
  const globs = isScoped(file) ? (file.content.scope?.globs ?? []).slice(0, MOST_PATTERNS) : [];
  const starts = [
    home,
    parentOf(project.inside(file.content.realPath) ?? ''),
    ...globs.map((glob) => join(home, literalPrefix(glob))),
  ];
  return [...new Set(starts.flatMap((folder) => lineage(folder).reverse()))].filter((folder) =>
    project.index.folders.has(folder),
  );
}
