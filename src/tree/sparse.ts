// The tracked files that a sparse checkout leaves off the disk.
import type { Blobs } from './blobs.ts';
import { type GitEntries, listedStorage, listingOf } from './git-storage.ts';
import type { Storage } from './tree.ts';

/** Shows the files in `entries` from git, wherever `onDisk` has nothing. */
export function withSparseFiles(onDisk: Storage, root: string, entries: GitEntries, blobs: Blobs): Storage {
  const inGit = listedStorage(root, listingOf(entries), entries, blobs);
  const holderOf = (path: string) => (onDisk.kind(path) ? onDisk : inGit);
  return {
    kind: (path) => onDisk.kind(path) ?? (path.startsWith(`${root}/`) ? inGit.kind(path) : undefined),
    size: (path) => holderOf(path).size(path),
    read: (path) => holderOf(path).read(path),
    linkTarget: (path) => holderOf(path).linkTarget(path),
    names: (folder) => [...new Set([...onDisk.names(folder), ...inGit.names(folder)])],
    prefetch: inGit.prefetch,
  };
}
