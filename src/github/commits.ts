// Which two commits an event compares. Fetches as little as it takes.
import { commitOf, mergeBaseOf, parentsOf } from '../tree/commits.ts';
import { type Git, OldGitError } from '../tree/git.ts';
import { causeOf } from '../util/errors.ts';
import type { Origin } from './origin.ts';
import type { ProposedChange, PullRequest, Run } from './run.ts';

const DEPTHS = ['--depth=50', '--depth=1000', '--unshallow'];

export interface Clone {
  git: Git;
  origin: Origin;
  isShallow(): boolean;
}

function fetchCommits({ origin }: Clone, flags: readonly string[], commits: readonly string[]): void {
  try {
    origin.fetch({ args: [...flags, 'origin', ...commits] });
  } catch (error) {
    if (error instanceof OldGitError) throw error;
    const names = commits.map((commit) => commit.slice(0, 7)).join(' and ');
    throw new Error(
      `cannot fetch the change's base or head, ${names} (${causeOf(error)}); check out the change with fetch-depth: 0`,
    );
  }
}

/** Fetches the commits that the clone lacks. A full clone stays full. */
export async function ensureCommits(clone: Clone, commits: readonly string[]): Promise<void> {
  const found = await Promise.all(commits.map((commit) => commitOf(clone.git, commit)));
  const missing = commits.filter((_, at) => !found[at]);
  if (missing.length > 0) fetchCommits(clone, clone.isShallow() ? ['--depth=1'] : [], missing);
}

async function findMergeBase(clone: Clone, { baseCommit, headCommit }: ProposedChange): Promise<string> {
  await ensureCommits(clone, [baseCommit, headCommit]);
  let base = await mergeBaseOf(clone.git, baseCommit, [headCommit]);
  for (const depth of DEPTHS) {
    if (base || !clone.isShallow()) break;
    fetchCommits(clone, [depth], [baseCommit, headCommit]);
    base = await mergeBaseOf(clone.git, baseCommit, [headCommit]);
  }
  if (!base) throw new Error('the pull request and its base have no merge base');
  return base;
}

/** Undefined if GitHub has made none, as for a pull request with conflicts. Only GitHub can write this ref. */
async function fetchTestMerge({ git, origin, isShallow }: Clone, { number }: PullRequest): Promise<string | undefined> {
  const own = `refs/remotes/pull/${number}/merge`;
  try {
    origin.fetch({ args: [...(isShallow() ? ['--depth=1'] : []), 'origin', `+refs/pull/${number}/merge:${own}`] });
  } catch {
    // If the remote is at fault, the fetch of the head says so.
    return undefined;
  }
  return commitOf(git, own);
}

/** The commit to audit, which need not be the one that is checked out, and the commit to compare it with. */
export async function commitsToCompare(
  clone: Clone,
  run: Run,
  change: ProposedChange,
  checkedOut: string | undefined,
): Promise<{ audited: string; base: string }> {
  const { baseCommit, headCommit } = change;
  if (!run.pullRequest) {
    // A merge group is built on its base.
    await ensureCommits(clone, [baseCommit, headCommit]);
    return { audited: headCommit, base: baseCommit };
  }
  // The default branch may have merged this head too, while the pull request aims at another branch.
  const isDefaultBranch = run.startsOnDefaultBranch && checkedOut === run.commit;
  // A fork's comment is to agree with its check, which audited the test merge.
  const merge = run.fork ? await fetchTestMerge(clone, run.pullRequest) : isDefaultBranch ? undefined : checkedOut;
  const [first, second] = merge ? await parentsOf(clone.git, merge) : [];
  if (merge && first && second === headCommit) {
    // This is GitHub's test merge. Its first parent is the base as it was merged.
    await ensureCommits(clone, [first]);
    return { audited: merge, base: first };
  }
  return { audited: headCommit, base: await findMergeBase(clone, change) };
}
