// Makes the runner's checkout ready for an audit, whoever owns it and whatever it left out.
import type { Checkout, Workspace } from '../engine/workspace.ts';
import { Blobs } from '../tree/blobs.ts';
import { commitOf } from '../tree/commits.ts';
import { objectsFetch } from '../tree/fetch.ts';
import { Git } from '../tree/git.ts';
import { entriesOfCommit } from '../tree/git-storage.ts';
import { PartialClone } from '../tree/partial-clone.ts';
import { fromNative, isWithin, join } from '../util/paths.ts';
import { type Clone, commitsToCompare } from './commits.ts';
import { Origin } from './origin.ts';
import type { ProposedChange, Run } from './run.ts';

export interface PreparedCheckout extends Checkout, Clone {
  /** The commit whose files are audited. */
  audited: string | undefined;
  /** Undefined when the event proposes no change, and the whole project is reported on. */
  base: string | undefined;
}

/** In a container job the checkout has another owner, and git refuses it. Only the job's own workspace is trusted. */
function gitFor({ root, env, wholeDisk }: Workspace, { workspaceFolder }: Run): Git {
  const isTrusted = !workspaceFolder || isWithin(wholeDisk.locate(fromNative(workspaceFolder)).realPath, root);
  return new Git(root, env, { isTrusted });
}

/** Undefined where there is no repository, and the event needs none. */
export async function prepareCheckout(
  workspace: Workspace,
  run: Run,
  token: string | undefined,
): Promise<PreparedCheckout | undefined> {
  const { root, repository, wholeDisk } = workspace;
  if (!repository) {
    if (!run.change) return undefined;
    throw new Error(`${root} is no git checkout; run actions/checkout first, and in a container install git before it`);
  }
  const git = gitFor(workspace, run);
  const origin = new Origin(git, run.serverUrl, token);
  const clone = { git, origin, isShallow: () => workspace.isShallow };
  const partial = workspace.cloneFilter && new PartialClone(git, (ids) => origin.fetch(objectsFetch(ids)));
  const blobs = new Blobs(git, partial);
  // A whole audit can do without git, and says so itself.
  const checkedOut = await commitOf(git, 'HEAD').catch((error: unknown) => {
    if (run.change) throw error;
    return undefined;
  });
  const { audited, base } = run.change
    ? await commitsToCompare(clone, run, run.change, checkedOut)
    : { audited: checkedOut, base: undefined };
  const isSparse =
    wholeDisk.isFile(join(repository.gitDir, 'info/sparse-checkout')) &&
    checkedOut !== undefined &&
    (await git.run(['config', '--bool', 'core.sparseCheckout'], { accept: [1] })).trim() === 'true';
  const revision =
    audited && (audited !== checkedOut || isSparse)
      ? { commit: audited, entries: await entriesOfCommit(git, audited, partial) }
      : undefined;
  return { ...clone, blobs, revision, audited, base };
}

/** The base branch in place of the pull request. That is not the merge base, which a fork can choose among old commits. */
export async function atBaseBranch(checkout: PreparedCheckout, change: ProposedChange): Promise<Checkout> {
  const { git, blobs, audited, base } = checkout;
  const commit = base && audited !== change.headCommit ? base : change.baseCommit;
  return { git, blobs, revision: { commit, entries: await entriesOfCommit(git, commit, blobs.partialClone) } };
}
