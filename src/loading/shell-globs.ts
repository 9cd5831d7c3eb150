// Globs in the syntax of a shell, as in `claudeMdExcludes`. A rule's `paths` follow gitignore instead.

import micromatch from 'micromatch';
import { once } from '../util/collections.ts';
import { isTamePattern } from '../util/limits.ts';
import { expandBraces } from './patterns.ts';

/** Tests whole paths. A pattern that could take exponential time matches nothing. */
export function globMatcher(pattern: string): (path: string) => boolean {
  const isTame =
    isTamePattern(pattern) &&
    !/(?:\*+[^*/]+){5}|\)[*+]|[*+]\(.*[*+(]|\{\w+\.\./.test(pattern) &&
    expandBraces(pattern, 1000) !== undefined;
  const test = once(() => micromatch.matcher(pattern, { dot: true }));
  return (path) => pattern !== '' && isTame && test()(path);
}

/** Whether no reading of a glob can match an absolute path: it starts with neither a root nor `**`. */
export const isRelativeGlob = (pattern: string): boolean =>
  (expandBraces(pattern, 100) ?? ['/']).every((one) => !/^(?:[/!]|\*\*|[A-Za-z]:|[@+?*]?\()/.test(one));
