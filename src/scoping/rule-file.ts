// The name, patterns and frontmatter of a rule that memlint writes.

import { splitAtCommas } from '../loading/patterns.ts';
import { releaseOf } from '../loading/releases.ts';
import { readScope, scopeOf } from '../loading/scope.ts';
import { Document } from '../markdown/document.ts';
import { filesMatching } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { join } from '../util/paths.ts';
import { trimEndOf } from '../util/words.ts';

/** The real path of a folder's rules. Throws if it leads out of the project. */
export function writableRulesFolder(project: Project, folder: string): string {
  const path = join(folder, '.claude/rules');
  const { kind, realPath } = project.tree.locate(path);
  if (project.inside(realPath) === undefined) throw new Error(`${project.show(path)} leads outside the project`);
  if (kind !== 'folder' && kind !== 'missing') throw new Error(`${project.show(path)} is not a folder`);
  return realPath;
}

export const isReservedOnWindows = (name: string): boolean => /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i.test(name);

/** A file name without its extension, such as `api-contracts` for "3. API contracts (`src/api/`)". */
export function stemFor(title: string): string {
  const words = title
    .toLowerCase()
    .replace(/(?<=\S)\s+\(.*|^[\d.\s]+/g, '')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const stem = trimEndOf([...(words ?? []).slice(0, 5).join('-')].slice(0, 48).join(''), '-') || 'section';
  // A file with the name of a memory file would be taken for one where names have no letter case.
  return isReservedOnWindows(stem) || /^(?:claude|agents|memory|readme)$/.test(stem) ? `${stem}-rules` : stem;
}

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

/** The ids of the files that patterns reach from the absolute folder `base`. */
export const reachOf = (project: Project, patterns: readonly string[], base: string): number[] =>
  filesMatching(project, scopeOf(patterns)?.globs ?? [], base);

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
