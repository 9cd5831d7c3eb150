// The two states of a project that --since and --staged compare.

import type { Snapshot } from '../repository/project.ts';
import { textsOf } from '../repository/sources.ts';
import { type Change, changesSince, workingChanges } from '../tree/changes.ts';
import { CommitLog } from '../tree/commit-log.ts';
import { commitOf, incomingCommits, mergeBaseOf, mergeHeads } from '../tree/commits.ts';
import type { Consulted } from '../tree/consulted.ts';
import { overlay } from '../tree/disk.ts';
import { isolatedFetch } from '../tree/fetch.ts';
import type { Git } from '../tree/git.ts';
import { entriesOfCommit, entriesOfIndex, type GitEntries, listedStorage, listingOf } from '../tree/git-storage.ts';
import { grepCommit, grepIndex } from '../tree/grep.ts';
import { type Listing, listWorkingTree } from '../tree/listing.ts';
import { editedOnDisk, replacedPaths } from '../tree/old-versions.ts';
import { Tree } from '../tree/tree.ts';
import { join } from '../util/paths.ts';
import { describeLack, grepWorkingTree, ignoresOf, openBlobs } from './snapshots.ts';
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

  // A treeless clone would have to fetch the folders of every commit, so its history ends at the base.
  const isTreeless = workspace.cloneFilter === 'trees';
  if (isTreeless && !workspace.isShallow)
    notices.add('This is a treeless clone, so paths that were renamed or deleted before this change were not traced.');
  const isShallow = workspace.isShallow || isTreeless;
  const logFrom = (commit = 'HEAD') => new CommitLog(git, isTreeless ? `${commit}^!` : commit);
  const snapshot = (
    listing: Listing,
    entries: GitEntries,
    log: CommitLog,
    uncommitted: Change[],
    consulted?: Consulted,
  ): Snapshot => {
    const listed = listedStorage(root, listing, entries, blobs);
    const tree = new Tree(listing === current ? overlay(listed, workspace.drafts) : listed, consulted);
    // History ends at the base, so whatever happened since then is reported as "this change", even in a shallow clone.
    const history = { log, isShallow, isComparison: true, uncommitted: async () => uncommitted };
    return { tree, listing, ignores: ignoresOf(workspace, tree), history };
  };

  const onExactRenamesOnly = () =>
    notices.add(
      `A file that was both moved and edited counts as new: this partial clone lacks old contents${partialClone?.excuse}.`,
    );
  const earlier = async (commit: string | undefined, log: CommitLog): Promise<EarlierState> => {
    const listed = commit ? entriesOfCommit(git, commit, partialClone) : new Map();
    // In a partial clone, the listing may have to fetch the folders that the diff reads.
    if (partialClone) await listed;
    const [entries, staged] = await Promise.all([
      listed,
      commit ? changesSince(git, commit, { to: revision?.commit, partialClone, onExactRenamesOnly }) : [],
    ]);
    return {
      before: {
        ...snapshot(listingOf(entries), entries, log, []),
        grep: commit && !partialClone ? grepCommit(git, commit) : undefined,
      },
      entries,
      changes: current instanceof Map ? staged : workingChanges(root, staged, current),
    };
  };

  const log = logFrom(base);
  const { before, changes, entries } = await earlier(base, log);
  const replaced: Snapshot['replaced'] = async (isWanted) => {
    const unstaged = current instanceof Map ? [] : await editedOnDisk(git, isWanted);
    return textsOf(before.tree, root, [...replacedPaths(changes).filter(isWanted), ...unstaged]);
  };
  // Git fails on the first blob that a partial clone lacks.
  const grepStored = partialClone ? undefined : revision ? grepCommit(git, revision.commit) : grepIndex(git);
  return {
    base,
    changes,
    before,
    entries,
    afterEntries: current instanceof Map ? current : undefined,
    wasAllReadable: () => blobs.lacking.size === 0,
    after:
      current instanceof Map
        ? { ...snapshot(listingOf(current), current, log, changes, consultedInComparison), replaced, grep: grepStored }
        : {
            ...snapshot(current, current.sparse, log, changes, consultedInComparison),
            replaced,
            grep: grepWorkingTree(workspace, git, current),
          },
    async incoming() {
      const commits = 'against' in comparison ? await incomingCommits(git, repository, workspace.wholeDisk) : [];
      const states = await Promise.all(commits.map((commit) => earlier(commit, logFrom(commit))));
      // A name that the other side of a merge removed is missing there too, and so is not new.
      return states.map((state) => ({ ...state, before: { ...state.before, replaced } }));
    },
    obstacle: () =>
      changes.some(({ path }) => blobs.lacking.has(join(root, path))) ? describeLack(workspace, blobs) : undefined,
  };
}
