// The project's source files, and their text.

import { extensionOf } from '../util/paths.ts';
import type { Project } from './project.ts';

export const SOURCE_EXTENSIONS = new Set(
  `c cc cpp cs cjs clj cts dart erl ex exs go h hpp hs java js jsx kt kts lua m mjs ml mm mts php pl py r rb rs scala sh
  sql svelte swift ts tsx vue zig`.split(/\s+/),
);
const LARGEST_FILE = 1_000_000;

export const isSourceFile = (path: string): boolean => SOURCE_EXTENSIONS.has(extensionOf(path).slice(1));

/** Calls `visit` with the text of each of the files that can be read. */
export function readSources(
  project: Project,
  paths: readonly string[],
  visit: (text: string, path: string) => void,
): void {
  project.tree.prefetch(paths.map((path) => project.absolute(path)));
  paths.forEach((path, index) => {
    project.progress('Reading sources', index + 1, paths.length);
    const text = project.tree.textOf(project.absolute(path), LARGEST_FILE);
    if (text !== undefined) visit(text, path);
  });
}
