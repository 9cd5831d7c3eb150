// Makes the snapshots that an inspection models: the files on disk, as they are or as they would be after a write.
import { isUnborn, timelineOf } from '../repository/history.ts';
import type { Snapshot } from '../repository/project.ts';
import { Blobs } from '../tree/blobs.ts';
import { changesSince, unstagedChanges } from '../tree/changes.ts';
import { overlay } from '../tree/disk.ts';
import type { Git } from '../tree/git.ts';
import { listingOf } from '../tree/git-storage.ts';
import { Ignores } from '../tree/ignores.ts';
import { listWorkingTree, walkFolder, withUnsavedFiles } from '../tree/listing.ts';
import { type FetchObjects, PartialClone } from '../tree/partial-clone.ts';
import { withSparseFiles } from '../tree/sparse.ts';
import type { Tree } from '../tree/tree.ts';
import { once } from '../util/collections.ts';
import { causeOf } from '../util/errors.ts';
import { below, join, relative } from '../util/paths.ts';
import { listOf } from '../util/words.ts';
import { isHomeFolder, listHomeFolder } from './home-listing.ts';
import type { Workspace } from './workspace.ts';

/** A file to write. Its path is absolute and holds no link. */
export interface FileWrite {
  path: string;
  bytes: Buffer;
  /** What the file holds now. Without it, the file must not exist. */
  previous?: Buffer;
}

export function describeLack({ workingFolder }: Workspace, { lacking, partialClone }: Blobs): string {
  const names = listOf([...lacking].map((path) => relative(workingFolder, path)));
  return `this partial clone lacks the contents of ${names}${partialClone?.excuse ?? ''}`;
}

/** Reads contents from git, and keeps one notice that names all that a partial clone could not supply. */
export function openBlobs(workspace: Workspace, git: Git, fetch?: FetchObjects): Blobs {
  const { checkout, cloneFilter, notices } = workspace;
  const blobs = checkout?.blobs ?? new Blobs(git, cloneFilter && new PartialClone(git, fetch));
  let notice = '';
  blobs.onLack = () => {
    notices.delete(notice);
    notice = `Not all could be checked: ${describeLack(workspace, blobs)}.`;
    notices.add(notice);
  };
  return blobs;
}

export const ignoresOf = ({ root, repository, wholeDisk }: Workspace, tree: Tree): Ignores =>
  new Ignores(tree, root, repository && wholeDisk.textOf(join(repository.commonDir, 'info/exclude')));

async function listedByGit(workspace: Workspace, git: Git, expectsHistory: boolean): Promise<Snapshot> {
  const { root, isShallow } = workspace;
  const listed = listWorkingTree(git, true);
  // Nearly every audit needs this, and it takes git the longest. Whoever asks for it later gets the error.
  if (expectsHistory) timelineOf(git, 'HEAD').catch(() => {});
  const listing = withUnsavedFiles(await listed, root, workspace.drafts);
  if (listing.notice) workspace.notices.add(listing.notice);
  const blobs = openBlobs(workspace, git);
  const { partialClone } = blobs;
  const steps = once(async () => {
    const staged = changesSince(git, 'HEAD', { partialClone }).catch((error) =>
      isUnborn(error) ? [] : Promise.reject(error),
    );
    return [(await Promise.all([staged, unstagedChanges(git, listing, workspace.drafts.keys())])).flat()];
  });
  // A manifest or a .gitignore outside a sparse checkout still tells what is true of the project.
  const tree =
    listing.sparse.size > 0
      ? workspace.treeOf(withSparseFiles(workspace.storage, root, listing.sparse, blobs))
      : workspace.tree;
  return {
    tree,
    listing,
    ignores: ignoresOf(workspace, tree),
    history: { git, tip: 'HEAD', isShallow, partialClone, steps },
  };
}

/** The files on disk. Git starts at once, so the caller can parse while it works. */
export async function workingSnapshot(workspace: Workspace, expectsHistory = false): Promise<Snapshot> {
  const { git, tree, isShallow } = workspace;
  const revision = workspace.checkout?.revision;
  if (git && revision) {
    const history = {
      git,
      tip: revision.commit,
      isShallow,
      partialClone: workspace.checkout?.blobs.partialClone,
      steps: async () => [[]],
    };
    return { tree, listing: listingOf(revision.entries), ignores: ignoresOf(workspace, tree), history };
  }
  try {
    if (git) return await listedByGit(workspace, git, expectsHistory);
  } catch (error) {
    git?.signal?.throwIfAborted();
    workspace.notices.add(`Git could not list the files, so the folder was walked instead: ${causeOf(error)}`);
  }
  const ignores = ignoresOf(workspace, tree);
  const found = await (isHomeFolder(workspace) ? listHomeFolder(workspace) : walkFolder(workspace.root, ignores));
  return { tree, listing: withUnsavedFiles(found, workspace.root, workspace.drafts), ignores, history: undefined };
}

/** For questions about memory that is outside the project: nothing is listed, and git is not started. */
export function unlistedSnapshot(workspace: Workspace): Snapshot {
  const { tree } = workspace;
  return { tree, listing: { files: [], opaqueFolders: [] }, ignores: ignoresOf(workspace, tree), history: undefined };
}

/** The project as it would be after `writes`. */
export function afterWrites(workspace: Workspace, snapshot: Snapshot, writes: readonly FileWrite[]): Snapshot {
  const added = writes.flatMap(({ path, previous }) => (previous ? [] : (below(workspace.root, path) ?? [])));
  return {
    ...snapshot,
    tree: workspace.treeOf(overlay(workspace.storage, new Map(writes.map(({ path, bytes }) => [path, bytes])))),
    listing: { ...snapshot.listing, files: [...new Set([...snapshot.listing.files, ...added])] },
  };
}
