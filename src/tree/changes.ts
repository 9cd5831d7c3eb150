// How the index, the working tree or another commit differs from a commit.
import { groupBy, remember } from '../util/collections.ts';
import { join, nameOf } from '../util/paths.ts';
import { copyOnDisk } from './blobs.ts';
import { type Git, splitFields } from './git.ts';
import { SUBMODULE_MODE, type WorkingListing } from './listing.ts';
import type { PartialClone } from './partial-clone.ts';

const MOST_COMPARISONS = 2000;
const MOST_CANDIDATES = 50;
const MOST_FETCHED_FOR_RENAMES = 2000;

export interface Change {
  /** Git's letter: A for added, M for modified, D for deleted, R for renamed, T for a change of type. */
  status: string;
  path: string;
  movedTo?: string | undefined;
}

export const isRemoval = ({ status }: Change): boolean => status === 'D' || status === 'R';

/** Reads `--name-status -z` output, in which a commit's id stands as a field of its own. */
export function parseChanges(output: string): Map<string, Change[]> {
  const byCommit = new Map<string, Change[]>();
  const fields = splitFields(output);
  let commit = '';
  for (let at = 0; at < fields.length; at += 1) {
    const field = fields[at] ?? '';
    if (field.length >= 40) commit = field;
    else {
      const [status, path = ''] = [field.charAt(0), fields[++at]];
      remember(byCommit, commit, () => []).push({ status, path, movedTo: status === 'R' ? fields[++at] : undefined });
    }
  }
  return byCommit;
}

export interface DiffOptions {
  /** A commit to compare in place of the index. */
  to?: string | undefined;
  partialClone?: PartialClone | undefined;
  /** Called if only the files that moved unchanged could be recognised as renamed. */
  onExactRenamesOnly?: () => void;
}

/** How the index, or another commit, differs from `commit`. */
export async function changesSince(git: Git, commit: string, options: DiffOptions = {}): Promise<Change[]> {
  const { to, partialClone } = options;
  const diff = (...flags: string[]) =>
    git.run(to ? ['diff-tree', '-r', ...flags, commit, to, '--'] : ['diff-index', '--cached', ...flags, commit, '--']);
  const changes = async (renames: string) => parseChanges(await diff('-z', '--name-status', renames)).get('') ?? [];
  try {
    return await changes('-M');
  } catch (error) {
    if (!partialClone) throw error;
  }
  // To pair a file that moved and changed, git reads all the added and deleted files that have no exact twin.
  const unpaired = await diff('--raw', '--no-abbrev', '-M100%', '--diff-filter=AD');
  const ids = [...unpaired.matchAll(/^:(\d+) (\d+) (\w+) (\w+) ([AD])/gm)].flatMap(
    ([, oldMode, newMode, oldId = '', newId = '', status]) =>
      oldMode === SUBMODULE_MODE || newMode === SUBMODULE_MODE ? [] : [status === 'A' ? newId : oldId],
  );
  if (ids.length <= MOST_FETCHED_FOR_RENAMES) partialClone.obtain(ids);
  return changes('-M').catch(() => {
    options.onExactRenamesOnly?.();
    return changes('-M100%');
  });
}

/**
 * Adds the moves that are not staged yet. Asking git to diff the working tree would run the repository's clean
 * filters, so a deleted file is paired here with an untracked one of the same content.
 */
export function workingChanges(
  root: string,
  staged: readonly Change[],
  { deleted, untracked }: WorkingListing,
): Change[] {
  const byName = groupBy(untracked, nameOf);
  const unstaged = [...deleted].map(([path, id]): Change => {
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
  return [...staged, ...unstaged];
}
