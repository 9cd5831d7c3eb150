// Which commit removed a path, and what else that commit did.
import { type Change, isRemoval, parseChanges } from '../tree/changes.ts';
import type { CommitLog } from '../tree/commit-log.ts';
import { sum } from '../util/collections.ts';

/** Pairing renamed files is slow, so even this many commits are worth a second process. */
const MANY_FOR_RENAMES = 2;

interface LastRemoval {
  commit: string;
  /** The path has come and gone more than once. */
  isTransient: boolean;
}

/** Whether a path was created more than once. Going back in time, a creation is where its count of files reaches 0. */
function cameAndWent(path: string, trail: readonly Change[][]): boolean {
  let files = 0;
  const births = trail.filter((changes) => {
    files += sum(changes, ({ status }) => (status === 'D' ? 1 : status === 'A' ? -1 : 0));
    return files === 0;
  });
  // A file that was deleted, restored and deleted again is just gone.
  return births.length >= (trail[0]?.[0]?.path === path ? 3 : 2);
}

export async function lastRemovals(log: CommitLog, paths: readonly string[]): Promise<Map<string, LastRemoval>> {
  return log.git.cache.getEach(['last removal', await log.id()], paths, async (unknown) => {
    const last = [...(await log.lastChanges(unknown, isRemoval))];
    return new Map(
      last.map(([path, { commit, trail }]) => [path, { commit: commit.id, isTransient: cameAndWent(path, trail) }]),
    );
  });
}

/** The files that each commit added, deleted and renamed. */
export async function removalsIn(log: CommitLog, wanted: readonly string[]): Promise<Map<string, Change[]>> {
  const commits = await log.commits();
  const stepOf = (commit: string) => {
    const start = commits.findIndex(({ id }) => id === commit);
    return { start, end: start + 1 };
  };
  const diff = (threshold: string) =>
    log.git.cache.getEach(['moves', threshold], wanted, async (unknown) =>
      parseChanges(
        await log.diff(
          unknown.map(stepOf),
          ['-z', '--name-status', threshold, '-l300', '--diff-filter=ADR'],
          MANY_FOR_RENAMES,
        ),
      ),
    );
  // A partial clone lacks the old contents, but can still tell a file that moved unchanged.
  return diff('-M').catch(() => diff('-M100%'));
}
