import { rootOf } from '../loading/load.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { Project } from '../repository/project.ts';
import { parentOf } from '../util/paths.ts';

/**
 * The folder that a memory file is about, from the root: `web` for web/CLAUDE.md, for web/.claude/rules/a.md, and for
 * the files that they import.
 */
export const homeFolderOf = (project: Project, file: MemoryFile): string =>
  parentOf(project.inside(rootOf(file).path) ?? '').replace(/(^|\/)\.claude(\/.*)?$/, '');
