// The folder and the name of a rule that memlint writes.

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
  // On macOS and Windows, `claude.md` would be taken for a CLAUDE.md.
  return isReservedOnWindows(stem) || /^(?:claude|agents|memory|readme)$/.test(stem) ? `${stem}-rules` : stem;
}
