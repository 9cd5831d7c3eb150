import type { FileIndex } from './file-index.ts';

const TEMPLATE_PROJECT =
  /^((?:.*\/)?(?:templates?|scaffolds?|boilerplates?|fixtures?|__fixtures__|testdata)(?:\/.*)?)\/\.claude\/rules$/i;

/** Folders that hold a whole project's memory as a template or as test data. Its paths mean another project's files. */
export const templateFolders = (index: FileIndex): string[] =>
  index.foldersNamed('rules').flatMap((folder) => TEMPLATE_PROJECT.exec(folder)?.[1] ?? []);
