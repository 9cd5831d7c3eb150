import { lstatSync } from 'node:fs';
import { join } from '../util/paths.ts';
import { copyOnDisk } from './blobs.ts';
import type { Git } from './git.ts';

const INDEX_ENTRY =
  /\d+ (\w+) \d\t([^\0]+)\0 {2}ctime: .*\n {2}mtime: (\d+):(\d+)\n.*\n.*\n {2}size: (\d+)\tflags: (\w+)\n/g;
const INTENT_TO_ADD = 0x20000000;

const indexEntries = async (git: Git) =>
  (await git.runForBytes(['ls-files', '-z', '--stage', '--debug'])).toString().matchAll(INDEX_ENTRY);

const isOnlyIntended = (flags = '') => (Number.parseInt(flags, 16) & INTENT_TO_ADD) !== 0;

/** The paths that `git add -N` has marked. The index lists them as empty files, and no commit gets them. */
export const onlyIntended = (git: Git): Promise<string[]> =>
  git.keep(['intended'], async () =>
    [...(await indexEntries(git))].flatMap(({ 2: path = '', 6: flags }) => (isOnlyIntended(flags) ? path : [])),
  );

function statsOf(path: string) {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/**
 * The tracked files that differ from the index. `git diff-files` would tell the same, but
 * runs the repository's clean filters on a file whose time is close to that of the index.
 */
export const editedOnDisk = (git: Git): Promise<{ edited: string[]; intended: string[] }> =>
  git.keep(['edited'], async () => {
    const edited = new Set<string>();
    const intended: string[] = [];
    for (const [, id = '', path = '', seconds, nanoseconds, size, flags] of await indexEntries(git)) {
      const now = statsOf(join(git.root, path));
      if (!now || now.isDirectory()) continue;
      if (isOnlyIntended(flags)) {
        intended.push(path);
        continue;
      }
      // Some builds of git record whole seconds.
      const precision = nanoseconds === '0' ? 1000 : 0.01;
      const recorded = Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
      if (now.size === Number(size) && Math.abs(now.mtimeMs - recorded) < precision) continue;
      // After a repository was copied, every time differs.
      if (!copyOnDisk(join(git.root, path), id)) edited.add(path);
    }
    return { edited: [...edited], intended };
  });
