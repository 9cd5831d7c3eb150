// How the index, the working tree or another commit differs from a commit.

import { groupBy } from '../util/collections.ts';
import { LIMITS } from '../util/limits.ts';
import { below, join, nameOf } from '../util/paths.ts';
import { copyOnDisk } from './blobs.ts';
import { editedOnDisk } from './edited.ts';
import type { Git } from './git.ts';
import { SUBMODULE_MODE, type WorkingListing } from './listing.ts';
import type { PartialClone } from './partial-clone.ts';
import { type Change, INDEX_DIFF, RAW, type RawChange, readRawDiff } from './raw-diff.ts';

const MOST_COMPARISONS = 2000;
const MOST_CANDIDATES = 50;

/** The paths that changes touch, with both names of a renamed file. */
export const pathsOf = (changes: readonly Change[]): string[] =>
  changes.flatMap(({ path, movedTo }) => (movedTo ? [path, movedTo] : path));

export interface DiffOptions {
  /** A commit to compare in place of the index. */
  to?: string | undefined;
  partialClone?: PartialClone | undefined;
  /** Called if only the files that moved unchanged could be recognised as renamed. */
  onExactRenamesOnly?: () => void;
}

/** How the index, or another commit, differs from `commit`. */
export async function changesSince(git: Git, commit: string, options: DiffOptions = {}): Promise<RawChange[]> {
  const { to, partialClone } = options;
  const changes = async (renames: string) => {
    const args = to ? ['diff-tree', '-r', ...RAW, renames, commit, to] : [...INDEX_DIFF, renames, commit];
    return [...readRawDiff(await git.run([...args, '--']))];
  };
  try {
    return await changes('-M');
  } catch (error) {
    if (!partialClone) throw error;
  }
  // To pair a file that moved and changed, git reads all the added and deleted files that have no exact twin.
  const ids = (await changes('-M100%')).flatMap(({ before, after }) => {
    const only = before && after ? undefined : (before ?? after);
    return only && only.mode !== SUBMODULE_MODE ? only.id : [];
  });
  if (ids.length <= LIMITS.fetchedVersions) partialClone.obtain(ids);
  return changes('-M').catch(() => {
    options.onExactRenamesOnly?.();
    return changes('-M100%');
  });
}

/** Asking git to diff the working tree would run the repository's clean filters, so moves are paired here by content. */
function unstagedRemovals(root: string, deleted: WorkingListing['deleted'], untracked: readonly string[]): Change[] {
  const byName = groupBy(untracked, nameOf);
  return [...deleted].map(([path, id]): Change => {
    const sharedTail = (other: string) =>
      [...path].reverse().findIndex((letter, at) => letter !== other.at(-1 - at)) >>> 0;
    const candidates =
      byName.get(nameOf(path)) ?? (untracked.length * deleted.size <= MOST_COMPARISONS ? untracked : []);
    const movedTo = candidates
      .toSorted((a, b) => sharedTail(b) - sharedTail(a))
      .slice(0, MOST_CANDIDATES)
      .find((other) => copyOnDisk(join(root, other), id));
    return { status: movedTo ? 'R' : 'D', path, movedTo };
  });
}

/** How the files on disk, with the `drafts` laid over them, differ from the index. */
export async function unstagedChanges(git: Git, listing: WorkingListing, drafts: Iterable<string>): Promise<Change[]> {
  const { edited, intended } = await editedOnDisk(git);
  const added = [...listing.untracked, ...intended];
  const removals = unstagedRemovals(git.root, listing.deleted, added);
  const arrivals = new Set(removals.map(({ movedTo }) => movedTo));
  const drafted = [...drafts].flatMap((path) => below(git.root, path) ?? []);
  const changed = [...edited, ...drafted.filter((path) => !added.includes(path))];
  return [
    ...removals,
    ...added.filter((path) => !arrivals.has(path)).map((path) => ({ status: 'A', path })),
    ...changed.filter((path) => !listing.deleted.has(path)).map((path) => ({ status: 'M', path })),
  ];
}
