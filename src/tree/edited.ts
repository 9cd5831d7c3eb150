import { lstatSync } from 'node:fs';
import { join } from '../util/paths.ts';
import { copyOnDisk } from './blobs.ts';
import type { Git } from './git.ts';

const INDEX_ENTRY = /\d+ (\w+) \d\t([^\0]+)\0 {2}ctime: .*\n {2}mtime: (\d+):(\d+)\n.*\n.*\n {2}size: (\d+).*\n/g;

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
export const editedOnDisk = (git: Git): Promise<string[]> =>
  git.keep(['edited'], async () => {
    const edited = new Set<string>();
    const listed = await git.runForBytes(['ls-files', '-z', '--stage', '--debug']);
    for (const [, id = '', path = '', seconds, nanoseconds, size] of listed.toString().matchAll(INDEX_ENTRY)) {
      const now = statsOf(join(git.root, path));
      if (!now || now.isDirectory()) continue;
      // Some builds of git record whole seconds.
      const precision = nanoseconds === '0' ? 1000 : 0.01;
      const recorded = Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
      if (now.size === Number(size) && Math.abs(now.mtimeMs - recorded) < precision) continue;
      // After a repository was copied, every time differs.
      if (!copyOnDisk(join(git.root, path), id)) edited.add(path);
    }
    return [...edited];
  });
