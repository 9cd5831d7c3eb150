// Writes the `paths` of a rule, in a form that every release of the client reads as it is meant.

import { splitAtCommas } from '../loading/patterns.ts';
import { releaseOf } from '../loading/releases.ts';
import { readScope, scopeOf } from '../loading/scope.ts';
import { Document } from '../markdown/document.ts';

/** A pattern for just this path. Commas, braces and `---` have no escape, so `?` stands in for them. */
function spellPath(path: string): string {
  const escaped = path.replace(/[,{}\\?*]|-(?=--)/g, '?').replace(/[[\]]|^[!#]/g, '\\$&');
  // The client drops a trailing `/**`, and what has no slash left matches at any depth.
  return path.includes('/') ? escaped : `/${escaped}`;
}

export const patternForFolder = (folder: string): string => `${spellPath(folder)}/**`;

export const patternsIn = (values: readonly string[]): string[] => [
  ...new Set(values.flatMap(splitAtCommas).filter(Boolean)),
];

/** One quoted string with commas is the form that every release reads. */
export const pathsField = (patterns: readonly string[]): string => `paths: ${JSON.stringify(patterns.join(', '))}`;

/** Throws unless the client would read back just these patterns. */
export function frontmatterFor(patterns: readonly string[], lineEnd = '\n'): string {
  const text = ['---', pathsField(patterns), '---', '', ''].join(lineEnd);
  if (!scopeOf(patterns)) throw new Error(`"${patterns.join(', ')}" is no scope: the rule would load at launch`);
  const read = readScope(new Document(Buffer.from(text)), releaseOf(undefined))?.patterns.map(({ text }) => text);
  if (read?.join('\0') !== patterns.join('\0') || /[\0-\x1f]/.test(patterns.join('')))
    throw new Error(`Claude Code cannot read "${patterns.join(', ')}" as the paths of a rule`);
  return text;
}
