// The two states of a project that --since and --staged compare.

import type { Snapshot } from '../project/project.ts';
import { Blobs } from '../tree/blobs.ts';
import { type Change, stagedChanges, workingChanges } from '../tree/changes.ts';
import { CommitLog } from '../tree/commit-log.ts';
import { overlay } from '../tree/disk.ts';
import type { Git } from '../tree/git.ts';
import { entriesOfCommit, entriesOfIndex, type GitEntries, listedStorage, listingOf } from '../tree/git-storage.ts';
import { type Listing, listWorkingTree } from '../tree/listing.ts';
import { Tree } from '../tree/tree.ts';
import type { Workspace } from './workspace.ts';

export interface Sides {
  /** Undefined before the first commit. */
  base: string | undefined;
  before: Snapshot;
  after: Snapshot;
  changes: Change[];
}

export async function commitOf(git: Git, ref: string): Promise<string | undefined> {
  const id = await git.run(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`], {
    accept: [1],
  });
  return /^[0-9a-f]+$/.test(id.trim()) ? id.trim() : undefined;
}

export async function mergeBaseOf(git: Git, commit: string): Promise<string | undefined> {
  return (await git.run(['merge-base', commit, 'HEAD'], { accept: [1] })).trim() || undefined;
}

async function baseSince({ isShallow }: Workspace, git: Git, ref: string): Promise<string> {
  const commit = await commitOf(git, ref);
  if (!commit) {
    const branch = ref.replace(/^origin\//, '');
    const fetch =
      /^[\w./-]+$/.test(branch) && !/^(-|HEAD$)/.test(branch)
        ? `git fetch origin ${/^[0-9a-f]{7,}$/.test(branch) ? branch : `${branch}:refs/remotes/origin/${branch}`}`
        : 'git fetch --unshallow';
    throw new Error(`git does not know "${ref}"; if it is on the remote, run: ${fetch}`);
  }
  const base = await mergeBaseOf(git, commit);
  if (base) return base;
  throw new Error(
    `${ref} and HEAD have no merge base${isShallow ? ' in this shallow clone; run' : '; if history is missing, run'}: git fetch --unshallow`,
  );
}

/** `commit` is a base that is known already. `staged` reads the index, and `working` the disk, against HEAD. */
export type Comparison = { since: string } | { commit: string } | { against: 'staged' | 'working' };

export async function sidesOf(workspace: Workspace, comparison: Comparison): Promise<Sides> {
  const { git, root, isShallow } = workspace;
  const isStaged = 'against' in comparison && comparison.against === 'staged';
  if (!git)
    throw new Error(`${'since' in comparison ? '--since' : '--staged'} needs a git repository, and ${root} is in none`);
  const [base, current] = await Promise.all([
    'since' in comparison
      ? baseSince(workspace, git, comparison.since)
      : 'commit' in comparison
        ? comparison.commit
        : commitOf(git, 'HEAD'),
    isStaged ? entriesOfIndex(git) : listWorkingTree(git, false),
  ]);
  const [baseEntries, staged] = base
    ? await Promise.all([entriesOfCommit(git, base), stagedChanges(git, base)])
    : [new Map(), []];
  const changes = current instanceof Map ? staged : workingChanges(root, staged, current);

  const blobs = new Blobs(git);
  const log = new CommitLog(git, base ?? 'HEAD');
  const snapshot = (
    listing: Listing,
    entries: GitEntries,
    uncommitted: Change[],
    drafts = new Map<string, Buffer>(),
  ): Snapshot => {
    const tree = new Tree(overlay(listedStorage(root, listing, entries, blobs), drafts));
    // Looking back from the base makes all that happened since "this change", even in a shallow clone.
    const history = { log, isShallow, isComparison: true, uncommitted: async () => uncommitted };
    return { tree, listing, ignores: workspace.ignoresOf(tree), history };
  };
  return {
    base,
    changes,
    before: snapshot(listingOf(baseEntries), baseEntries, []),
    after:
      current instanceof Map
        ? snapshot(listingOf(current), current, changes)
        : snapshot(current, current.sparse, changes, workspace.drafts),
  };
}
