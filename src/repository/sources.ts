// The project's source files, and their text.

import { LARGEST_SOURCE } from '../tree/old-versions.ts';
import type { Tree } from '../tree/tree.ts';
import { join } from '../util/paths.ts';
import type { Project } from './project.ts';

const SOURCE_EXTENSIONS = new Set(
  `c cc cpp cs cjs clj cts dart erl ex exs go h hpp hs java js jsx kt kts lua m mjs ml mm mts php pl py r rb rs scala sh
  sql svelte swift ts tsx vue zig`.split(/\s+/),
);

export const isSourceFile = (path: string): boolean =>
  SOURCE_EXTENSIONS.has(path.slice(path.lastIndexOf('.') + 1 || path.length).toLowerCase());

/** Calls `visit` with the text of each of the files that can be read. */
export function readSources(
  project: Project,
  paths: readonly string[],
  visit: (text: string, path: string) => void,
): void {
  project.tree.prefetch(paths.map((path) => project.absolute(path)));
  paths.forEach((path, index) => {
    project.progress('Reading sources', index + 1, paths.length);
    const text = project.tree.textOf(project.absolute(path), LARGEST_SOURCE);
    if (text !== undefined) visit(text, path);
  });
}

/** The text of each of the files that can be read, by its path from `root`. */
export function textsOf(tree: Tree, root: string, paths: readonly string[]): Map<string, string> {
  tree.prefetch(paths.map((path) => join(root, path)));
  const texts = new Map<string, string>();
  for (const path of paths) {
    const text = tree.textOf(join(root, path), LARGEST_SOURCE);
    if (text !== undefined) texts.set(path, text);
  }
  return texts;
}
