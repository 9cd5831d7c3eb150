// The project's source files, and their text.

import type { Project } from './project.ts';

export const LARGEST_SOURCE = 1_000_000;
const FOREIGN = /(?:^|\/)(?:vendor|vendored|external|third[_-]?party|node_modules|dist)\/|\.min\.js$/;

const SOURCE_EXTENSIONS = new Set(
  `c cc cpp cs cjs clj cts dart erl ex exs go h hpp hs java js jsx kt kts lua m mjs ml mm mts php pl py r rb rs scala sh
  sql svelte swift ts tsx vue zig`.split(/\s+/),
);

export const isSourceFile = (path: string): boolean =>
  SOURCE_EXTENSIONS.has(path.slice(path.lastIndexOf('.') + 1 || path.length).toLowerCase());

/** Whether a file is a copy of another project's, or the output of a build. */
export const isForeign = (path: string): boolean => FOREIGN.test(path);

/** Whether a definition in this file makes a name the project's own. */
export const isOwnSource = (path: string): boolean => isSourceFile(path) && !isForeign(path);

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
