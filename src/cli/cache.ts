import { CacheFolder, cachePathOf } from '../cache/cache-folder.ts';
import { disk } from '../tree/disk.ts';
import { Tree } from '../tree/tree.ts';
import { isWithin } from '../util/paths.ts';

/** The user's cache for a project. There is none where it would lie inside the project. */
export function cacheFolderFor(root: string, env = process.env): CacheFolder | undefined {
  const path = cachePathOf(env);
  return path && !isWithin(root, new Tree(disk).locate(path).realPath) ? new CacheFolder(path, root) : undefined;
}
