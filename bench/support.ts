import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { makeTemporaryFolder } from '../scripts/cases.ts';
import { once } from '../src/util/collections.ts';

/** npm runs scripts in the package's folder, but paths on the command line start from the caller's. */
export const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

export const repositoriesIn = (checkouts: string): string[] =>
  readdirSync(fromCaller(checkouts), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || entry.isSymbolicLink())
    .map(({ name }) => name)
    .sort();

const scratchRoot = once(() => {
  const root = makeTemporaryFolder();
  process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  return root;
});

/** A folder that is removed when the script ends. */
export function scratchFolder(): string {
  return mkdtempSync(join(scratchRoot(), 'run-'));
}

/** An environment with none of this machine's memory files or caches. */
export function emptyHomeEnv(): Record<string, string> {
  const home = scratchFolder();
  return { PATH: process.env.PATH ?? '', HOME: home, USERPROFILE: home, TMPDIR: home, MEMLINT_MANAGED_DIR: home };
}
