import { execSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { git } from '../scripts/cases.ts';
import { scratchFolder } from './support.ts';

/** A clone that borrows the checkout's objects, with a source file to edit, from its root. */
export function editableCopy(original: string): { cwd: string; source: string | undefined } {
  const cwd = scratchFolder();
  git(cwd, ['init', '-q']);
  appendFileSync(
    join(cwd, '.git/objects/info/alternates'),
    git(original, ['rev-parse', '--path-format=absolute', '--git-path', 'objects']),
  );
  git(cwd, ['update-ref', 'HEAD', git(original, ['rev-parse', 'HEAD'])]);
  git(cwd, ['read-tree', 'HEAD']);
  // A checkout may lack the content of its large files.
  execSync('git checkout-index -a -u || exit 0', { cwd, stdio: 'ignore' });
  const sources = git(cwd, ['ls-files'])
    .split('\n')
    .filter(
      (path) => /^[\w/-]+\.(ts|go|py|rs|php|rb|kt|lua|dart|cs|cpp|swift|sh)$/.test(path) && !/claude/i.test(path),
    );
  return { cwd, source: sources[sources.length >> 1] };
}
