import { lineage, parentOf } from '../util/paths.ts';
import type { FileIndex } from './file-index.ts';

const SAMPLE_FOLDER = '(?:templates?|scaffolds?|boilerplates?|fixtures?|__fixtures__|testdata)';
const TEMPLATE_PROJECT = new RegExp(`^((?:.*/)?${SAMPLE_FOLDER}(?:/.*)?)/\\.claude/rules$`, 'i');
const IN_SAMPLE = new RegExp(`(?:^|/)(?:${SAMPLE_FOLDER}|\\.[\\w-]+/skills)/`, 'i');

/** Whether a file is part of a template, of test data or of a skill, and so describes some other project. */
export const isSample = (index: FileIndex, path: string): boolean =>
  IN_SAMPLE.test(path) || lineage(parentOf(path)).some((folder) => folder && index.hasFile(`${folder}/SKILL.md`));

/** Folders that hold a whole project's memory as a template or as test data. Its paths mean another project's files. */
export const templateFolders = (index: FileIndex): string[] =>
  index.foldersNamed('rules').flatMap((folder) => TEMPLATE_PROJECT.exec(folder)?.[1] ?? []);
