// A project as it would be after some files are written.

import type { Workspace } from '../engine/workspace.ts';
import type { Snapshot } from '../project/project.ts';
import { confine, disk } from '../tree/disk.ts';
import { below } from '../tree/paths.ts';
import { type Storage, Tree } from '../tree/tree.ts';

/** A file to write. Its path is absolute and holds no link. */
export interface FileChange {
  path: string;
  bytes: Buffer;
  /** What the file holds now. Without it, the file must not exist. */
  previous?: Buffer;
}

function overlay(storage: Storage, changes: readonly FileChange[]): Storage {
  const written = new Map(changes.map(({ path, bytes }) => [path, bytes]));
  const addedIn = (folder: string) => changes.flatMap(({ path }) => below(folder, path)?.split('/', 1)[0] || []);
  return {
    kind: (path) =>
      written.has(path) ? 'file' : (storage.kind(path) ?? (addedIn(path).length > 0 ? 'folder' : undefined)),
    size: (path) => written.get(path)?.length ?? storage.size(path),
    read: (path) => written.get(path) ?? storage.read(path),
    linkTarget: (path) => storage.linkTarget(path),
    names: (folder) => [...new Set([...(storage.kind(folder) ? storage.names(folder) : []), ...addedIn(folder)])],
  };
}

export function withChanges(workspace: Workspace, snapshot: Snapshot, changes: readonly FileChange[]): Snapshot {
  const { root, home } = workspace;
  const added = changes.flatMap(({ path, previous }) => (previous ? [] : (below(root, path) ?? [])));
  return {
    ...snapshot,
    tree: new Tree(overlay(home === undefined ? confine(disk, root) : disk, changes)),
    listing: { ...snapshot.listing, files: [...new Set([...snapshot.listing.files, ...added])] },
  };
}
