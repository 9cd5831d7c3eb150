import { type RunawayFence, runawayFencesOf } from '../markdown/runaway-fences.ts';
import { parentOf } from '../util/paths.ts';
import type { MemoryFile } from './memory-file.ts';
import type { ProjectModel } from './project-model.ts';

/** A code fence that runs on too far, with the `@path`s in it that would be imports outside it. */
export interface SwallowedImports extends Omit<RunawayFence, 'swallowed'> {
  imports: { spelled: string; target: string }[];
}

/** The folder that a file's imports start from. The text of a setting has no real path. */
const importFolderOf = ({ kind, path, content }: MemoryFile): string =>
  parentOf(kind === 'setting' ? path : content.realPath);

export const swallowedImportsOf = ({ project, memory }: ProjectModel, file: MemoryFile): SwallowedImports[] =>
  runawayFencesOf(file.document).map(({ opener, kind, swallowed }) => ({
    opener,
    kind,
    imports: project.withinLimit(file, 'imports', swallowed).flatMap((word) => {
      const path = memory.loader.contents.pathOf(word, importFolderOf(file));
      return path?.target && !path.isDropped ? { spelled: path.spelled, target: path.target } : [];
    }),
  }));
