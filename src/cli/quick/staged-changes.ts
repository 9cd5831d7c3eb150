// How the index differs from a commit, for the quick answer.
import type { Git } from '../../tree/git.ts';
import type { Difference } from './record.ts';

const DIFF = ['diff-index', '--cached', '-z', '--raw', '--no-renames', '--no-ext-diff', '--no-textconv'];
const ALL_LINES = 10_000_000;

export interface Patch {
  differences: Difference[];
  /** Undefined if git takes one of the files for binary. */
  lines: string | undefined;
}

export const sideOf = (mode: string, id: string): string => (mode === '000000' ? '' : `${mode} ${id}`);

function parseDifferences(output: string): Difference[] {
  return [...output.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w\0([^\0]*)\0/gy)].map(
    ([, oldMode = '', newMode = '', oldId = '', newId = '', path = '']) => [
      path,
      sideOf(oldMode, oldId),
      sideOf(newMode, newId),
    ],
  );
}

export const differencesFrom = async (git: Git, commit: string): Promise<Difference[]> =>
  parseDifferences(await git.run([...DIFF, commit, '--']));

/** What is staged, with the lines that it adds and removes, or with all the lines of its files. */
export async function stagedPatch(git: Git, lines: 'changed' | 'all'): Promise<Patch> {
  // GIT_DIFF_OPTS would overrule the number of lines.
  const env = { GIT_DIFF_OPTS: undefined };
  const output = await git.run([...DIFF, '-p', `-U${lines === 'all' ? ALL_LINES : 0}`, 'HEAD', '--'], { env });
  // The list of files ends in two NULs, and the patch follows.
  const patch = output.slice(output.indexOf('\0\0') + 2);
  return {
    differences: parseDifferences(output),
    lines: /^Binary files/m.test(patch) ? undefined : patch.replace(/^(?:diff |index |@@ |--- a\/|\+\+\+ b\/).*/gm, ''),
  };
}
