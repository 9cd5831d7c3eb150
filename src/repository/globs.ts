// What a rule's patterns reach in a project.
import { isTamePattern } from '../util/limits.ts';
import { below, isWithin, join, parentOf } from '../util/paths.ts';
import { matcherOf } from './glob-matcher.ts';
import type { Project } from './project.ts';

/** The ids of the listed files that globs take in, starting from the absolute folder `base`. */
export function filesMatching(project: Project, globs: readonly string[], base: string): number[] {
  const inside = project.inside(base);
  if (inside !== undefined) return project.index.matching(globs, inside);
  const wayToRoot = below(base, project.root);
  if (wayToRoot === undefined) return [];
  const matches = matcherOf(globs);
  return [...project.index.files.keys()].filter((id) => matches(join(wayToRoot, project.index.path(id))));
}

/** The leading segments of a glob that hold no wildcard, unescaped. */
export function literalPrefix(glob: string): string {
  const segments = glob.replace(/^\/|\/$/g, '').split('/');
  const wild = segments.findIndex((segment) => /[*?]|(?<!\\)\[/.test(segment));
  return (wild < 0 ? segments : segments.slice(0, wild)).join('/').replace(/\\([[\]#!*])/g, '$1');
}

/** Whether a glob could match files that are not listed: ignored ones, those of a submodule, or behind a link. */
export function mayMatchUnlisted(project: Project, glob: string, base: string): boolean {
  if (project.inside(base) === undefined || !isTamePattern(glob)) return true;
  if (/^\.\.?\//.test(glob)) return false;
  const prefix = literalPrefix(glob);
  const start = join(base, prefix);
  const example = glob
    .replace(/^\/|\/$/g, '')
    .replace(/\*\*\//g, '')
    .replace(/\*+|\?|\[[^\]]*\]/g, 'x');
  if (project.isUnlisted(start) || project.isUnlisted(join(base, example))) return true;
  if (project.tree.locate(start).realPath !== start && project.presence(start) === 'present') return true;
  // `*.c` may be meant for a submodule below, while `docs/**` is taken to name a folder of the project.
  const isOpen = prefix !== glob.replace(/^\/|\/$/g, '');
  return isOpen && project.opaqueFolders().some((folder) => isWithin(start, parentOf(project.absolute(folder))));
}
