// Finds a fork's pull requests for a workflow_run. The fork controls all that its own run produced, so none of it is read.
import * as v from 'valibot';
import { causeOf } from '../util/errors.ts';
import { ApiError, GitHubApi, withRetries } from './api.ts';
import { commitId, type ForkBranch, type PullRequest, type Run } from './run.ts';

const listedShape = () =>
  v.object({
    number: v.pipe(v.number(), v.integer()),
    base: v.object({ sha: commitId() }),
    // A fork that was deleted is null.
    head: v.object({ sha: commitId(), ref: v.string(), repo: v.nullable(v.object({ id: v.number() })) }),
  });

/** The open pull requests of a branch, oldest first, as they are now. So a late or repeated run writes nothing stale. */
export async function pullRequestsOf(run: Run, fork: ForkBranch, token: string | undefined): Promise<PullRequest[]> {
  const failure = (cause: string) => new Error(`cannot look up the fork's pull request: ${cause}`);
  if (!token) throw failure('GITHUB_TOKEN is not set');
  const api = new GitHubApi(run.apiUrl, token);
  const query = { state: 'open', head: `${fork.owner}:${fork.branch}` };
  const listed = await withRetries(() => api.list(`/repos/${run.repository}/pulls`, query)).catch((error: unknown) => {
    const hint = error instanceof ApiError && error.isForbidden ? '; give the permission pull-requests: write' : '';
    throw failure(causeOf(error) + hint);
  });
  if (!v.is(v.array(listedShape()), listed)) throw failure('GitHub did not answer with pull requests');
  // The query only narrows the list: an owner's name is not a repository, and anyone can push another's commit.
  return listed
    .filter(({ head }) => head.repo?.id === fork.repositoryId && head.ref === fork.branch)
    .map(({ number, base, head }) => ({ number, baseCommit: base.sha, headCommit: head.sha }))
    .sort((a, b) => a.number - b.number);
}
