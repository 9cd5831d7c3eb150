// The Action's review of what a pull request touches.
import { Auditor, type AuditorOptions } from '../../commands/auditor.ts';
import type { PreparedCheckout } from '../../github/checkout.ts';
import type { Run } from '../../github/run.ts';
import { causeOf } from '../../util/errors.ts';
import { describeResult, describeStop } from './outcome.ts';
import { runReview, type Spending } from './run.ts';

const GITHUB_SECRET = /^(?:GITHUB|GH|GH_ENTERPRISE|GITHUB_ENTERPRISE|ACTIONS_\w+)_TOKEN$/i;

function whyNot({ pullRequest, startsOnDefaultBranch }: Run, { revision }: PreparedCheckout): string | undefined {
  if (startsOnDefaultBranch) return 'it never runs under pull_request_target or workflow_run';
  if (!pullRequest?.isOwn) return 'it never runs for a fork';
  return revision && 'it needs all files of the pull request checked out';
}

/** Updates the record on disk, and returns the notices for the report. A review that fails leaves the audit to go on. */
export async function reviewPullRequest(
  run: Run,
  checkout: PreparedCheckout,
  request: AuditorOptions,
  spending: Spending,
  token: string | undefined,
): Promise<string[]> {
  if (!run.pullRequest) return [];
  const obstacle = whyNot(run, checkout);
  if (obstacle) return [`There was no review by a model: ${obstacle}.`];
  const env = Object.entries(process.env).filter(
    ([name, value]) => !GITHUB_SECRET.test(name) && !(token && value?.includes(token)),
  );
  const selection = { comparison: request.comparison };
  const outcome = await runReview(new Auditor(request), selection, spending, Object.fromEntries(env)).catch(causeOf);
  if (typeof outcome === 'string') return [`The review failed (${outcome}).`];
  // A newer push cancels this run, which must then leave the comment alone.
  if (outcome.stop?.reason === 'interrupted') throw new Error('the review was interrupted');
  const stop = describeStop(outcome);
  if (!stop && outcome.reviewed === 0) return ['This change leaves no passage to review, so no model was started.'];
  const aside = outcome.hasChangedRecord ? ' The answers are not committed; a review on the branch keeps them.' : '';
  return [describeResult(outcome) + aside, ...(stop ? [stop] : [])];
}
