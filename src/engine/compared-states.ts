// The two states of a project that --since and --staged compare.

import { timelineOf } from '../repository/history.ts';
import type { Snapshot } from '../repository/project.ts';
import { changesSince, unstagedChanges } from '../tree/changes.ts';
import { commitOf, incomingCommits, mergeBaseOf, mergeHeads } from '../tree/commits.ts';
import type { Consulted } from '../tree/consulted.ts';
import { overlay } from '../tree/disk.ts';
import { isolatedFetch } from '../tree/fetch.ts';
import type { Git } from '../tree/git.ts';
import { entriesOfCommit, entriesOfIndex, type GitEntries, listedStorage, listingOf } from '../tree/git-storage.ts';
import { type Listing, listWorkingTree } from '../tree/listing.ts';
import type { Change } from '../tree/raw-diff.ts';
import { Tree } from '../tree/tree.ts';
import { join } from '../util/paths.ts';
import { describeLack, ignoresOf, openBlobs } from './snapshots.ts';
import type { Workspace } from './workspace.ts';

/** An earlier state of the project, and how the audited one differs from it. */
export interface EarlierState {
  before: Snapshot;
  changes: Change[];
  entries: GitEntries;
}

export interface ComparedStates extends EarlierState {
  /** Undefined before the first commit. */
  base: string | undefined;
  after: Snapshot;
  /** What git holds of the audited state. Undefined if that is the disk. */
  afterEntries: GitEntries | undefined;
  /** False if a partial clone lacked a file that was asked for. */
  wasAllReadable(): boolean;
  /** The commits that an unfinished merge, cherry-pick or rebase brings in. */
  incoming(): Promise<EarlierState[]>;
  /** Why old findings cannot be told from new ones, if a changed file was needed and could not be read. */
  obstacle(): string | undefined;
}

async function baseSince({ isShallow, repository, wholeDisk }: Workspace, git: Git, ref: string): Promise<string> {
  const commit = await commitOf(git, ref);
  if (!commit) {
    const branch = ref.replace(/^origin\//, '');
    const fetch =
      /^[\w./-]+$/.test(branch) && !/^(-|HEAD$)/.test(branch)
        ? `git fetch origin ${/^[0-9a-f]{7,}$/.test(branch) ? branch : `${branch}:refs/remotes/origin/${branch}`}`
        : 'git fetch --unshallow';
    throw new Error(`git does not know "${ref}"; if it is on the remote, run: ${fetch}`);
  }
  // During a merge, the disk holds the work of its other heads already.
  const base = await mergeBaseOf(git, commit, ['HEAD', ...(repository ? mergeHeads(git, repository, wholeDisk) : [])]);
  if (base) return base;
  throw new Error(
    `${ref} and HEAD have no merge base${isShallow ? ' in this shallow clone; run' : '; if history is missing, run'}: git fetch --unshallow`,
  );
}

/** `commit` is a base that is known already. `staged` reads the index, and `working` the disk, against HEAD. */
export type Comparison = { since: string } | { commit: string } | { against: 'staged' | 'working' };

export async function statesToCompare(workspace: Workspace, comparison: Comparison): Promise<ComparedStates> {
  const { git, repository, root, notices, consultedInComparison } = workspace;
  const revision = workspace.checkout?.revision;
  const isStaged = 'against' in comparison && comparison.against === 'staged';
  if (!git || !repository)
    throw new Error(`${'since' in comparison ? '--since' : '--staged'} needs a git repository, and ${root} is in none`);
  const blobs = openBlobs(workspace, git, isolatedFetch(git, repository));
  const { partialClone } = blobs;
  const [base, current] = await Promise.all([
    'since' in comparison
      ? baseSince(workspace, git, comparison.since)
      : 'commit' in comparison
        ? comparison.commit
        : commitOf(git, 'HEAD'),
    revision?.entries ?? (isStaged ? entriesOfIndex(git) : listWorkingTree(git, false, partialClone)),
  ]);
  if (!(current instanceof Map) && current.notice) notices.add(current.notice);

  const { isShallow } = workspace;
  const snapshot = (
    listing: Listing,
    entries: GitEntries,
    tip = 'HEAD',
    changes: Change[] = [],
    consulted?: Consulted,
  ): Snapshot => {
    const listed = listedStorage(root, listing, entries, blobs);
    const tree = new Tree(listing === current ? overlay(listed, workspace.drafts) : listed, consulted);
    // History ends at the base, so whatever happened since then is reported as "this change", even in a shallow clone.
    const history = { git, tip, isShallow, isComparison: true, partialClone, steps: async () => [changes] };
    return { tree, listing, ignores: ignoresOf(workspace, tree), history };
  };
  // In a partial clone, the listing of the base may first have to fetch its folders.
  if (base && !partialClone) timelineOf(git, base).catch(() => {});
  const unstaged = current instanceof Map ? [] : await unstagedChanges(git, current, workspace.drafts.keys());

  const onExactRenamesOnly = () =>
    notices.add(
      `A file that was both moved and edited counts as new: this partial clone lacks old contents${partialClone?.excuse}.`,
    );
  const earlier = async (commit: string | undefined): Promise<EarlierState> => {
    const listed = commit ? entriesOfCommit(git, commit, partialClone) : new Map();
    // In a partial clone, the listing may have to fetch the folders that the diff reads.
    if (partialClone) await listed;
    const [entries, staged] = await Promise.all([
      listed,
      commit ? changesSince(git, commit, { to: revision?.commit, partialClone, onExactRenamesOnly }) : [],
    ]);
    const before = { ...snapshot(listingOf(entries), entries, commit), isEarlier: true };
    return { before, entries, changes: [...staged, ...unstaged] };
  };

  const { before, changes, entries } = await earlier(base);
  return {
    base,
    changes,
    before,
    entries,
    afterEntries: current instanceof Map ? current : undefined,
    wasAllReadable: () => blobs.lacking.size === 0,
    after:
      current instanceof Map
        ? snapshot(listingOf(current), current, base, changes, consultedInComparison)
        : snapshot(current, current.sparse, base, changes, consultedInComparison),
    async incoming() {
      const commits = 'against' in comparison ? await incomingCommits(git, repository, workspace.wholeDisk) : [];
      return Promise.all(commits.map(earlier));
    },
    obstacle: () =>
      changes.some(({ path }) => blobs.lacking.has(join(root, path))) ? describeLack(workspace, blobs) : undefined,
  };
}
