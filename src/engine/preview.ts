// A project as it would be after some files are written.

import type { Snapshot } from '../repository/project.ts';
import { confine, disk, overlay } from '../tree/disk.ts';
import { Tree } from '../tree/tree.ts';
import { below } from '../util/paths.ts';
import type { Workspace } from './workspace.ts';

/** A file to write. Its path is absolute and holds no link. */
export interface FileChange {
  path: string;
  bytes: Buffer;
  /** What the file holds now. Without it, the file must not exist. */
  previous?: Buffer;
}

export function withChanges(workspace: Workspace, snapshot: Snapshot, changes: readonly FileChange[]): Snapshot {
  const { root, home } = workspace;
  const added = changes.flatMap(({ path, previous }) => (previous ? [] : (below(root, path) ?? [])));
  return {
    ...snapshot,
    tree: new Tree(
      overlay(
        home === undefined ? confine(disk, root) : disk,
        new Map(changes.map(({ path, bytes }) => [path, bytes])),
      ),
    ),
    listing: { ...snapshot.listing, files: [...new Set([...snapshot.listing.files, ...added])] },
  };
}
