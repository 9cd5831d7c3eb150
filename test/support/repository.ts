import { cpSync } from 'node:fs';
import { relative } from 'node:path';
import { commitAll, git } from '../../scripts/cases.ts';
import { REPOSITORY, temporaryFolder } from './project.ts';

/** memlint's own files as they are now, committed in a fresh repository, with nothing installed or built. */
export function copyOfRepository() {
  const copy = temporaryFolder();
  cpSync(REPOSITORY, copy, {
    recursive: true,
    filter: (path) => !['.git', 'node_modules', 'dist'].includes(relative(REPOSITORY, path)),
  });
  git(copy, ['init', '-q', '-b', 'main']);
  commitAll(copy);
  return copy;
}
