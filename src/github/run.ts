// What GitHub Actions tells a step about its run.
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import type { Environment } from '../tree/git.ts';
import { systemCause } from '../util/errors.ts';

/** What a pull request or a merge group asks to merge. */
export interface ProposedChange {
  baseCommit: string;
  headCommit: string;
}

export interface PullRequest extends ProposedChange {
  number: number;
  /** The event shows that its branch is in this repository, so that only someone with write access can have pushed it. */
  isOwn?: boolean;
}

/** Where a fork's pull request comes from, by GitHub's own record. The fork chooses the branch's name. */
export interface ForkBranch {
  repositoryId: number;
  owner: string;
  branch: string;
}

export interface Run {
  /** `owner/name` */
  repository: string;
  serverUrl: string;
  apiUrl: string;
  graphqlUrl: string | undefined;
  workspaceFolder: string | undefined;
  /** The commit that actions/checkout takes by default. */
  commit: string | undefined;
  /** That commit is the default branch's, and holds nothing of the pull request. */
  startsOnDefaultBranch: boolean;
  change: ProposedChange | undefined;
  pullRequest: PullRequest | undefined;
  /** Set in a workflow_run that follows a fork's pull_request run. Null if the fork has been deleted. */
  fork: ForkBranch | null | undefined;
}

const PULL_REQUEST_EVENTS = [
  'pull_request',
  'pull_request_target',
  'pull_request_review',
  'pull_request_review_comment',
];

export const commitId = () => v.pipe(v.string(), v.regex(/^[0-9a-f]{40,64}$/));

function readEvent(path: string | undefined): unknown {
  if (!path) throw new Error('GITHUB_EVENT_PATH is not set, so the change to audit is unknown');
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new Error(
      `cannot read the event in ${path}: ${error instanceof SyntaxError ? 'it is not valid JSON' : systemCause(error)}`,
    );
  }
}

function readMergeGroup(path: string | undefined): ProposedChange {
  const event = readEvent(path);
  if (!v.is(v.object({ merge_group: v.object({ base_sha: commitId(), head_sha: commitId() }) }), event))
    throw new Error(`the event in ${path} names no merge group with a base and a head`);
  return { baseCommit: event.merge_group.base_sha, headCommit: event.merge_group.head_sha };
}

function readPullRequest(path: string | undefined): PullRequest {
  const event = readEvent(path);
  const side = v.object({ sha: commitId(), repo: v.nullish(v.object({ id: v.optional(v.number()) })) });
  const number = v.optional(v.pipe(v.number(), v.integer()));
  const shape = v.object({ number, pull_request: v.object({ number, base: side, head: side }) });
  if (!v.is(shape, event)) throw new Error(`the event in ${path} names no pull request with a base and a head`);
  const { base, head, number: own = event.number } = event.pull_request;
  if (own === undefined) throw new Error(`the event in ${path} does not give the pull request's number`);
  const isOwn = head.repo?.id !== undefined && head.repo.id === base.repo?.id;
  return { number: own, baseCommit: base.sha, headCommit: head.sha, isOwn };
}

/** Any other first run has no pull request, or could write its own comment. */
function readFork(path: string | undefined): ForkBranch | null | undefined {
  const event = readEvent(path);
  const first = v.object({
    event: v.string(),
    head_branch: v.nullish(v.string()),
    head_repository: v.nullish(v.object({ id: v.number(), owner: v.nullish(v.object({ login: v.string() })) })),
  });
  if (!v.is(v.object({ repository: v.object({ id: v.number() }), workflow_run: first }), event))
    throw new Error(`the event in ${path} names no workflow run and its repository`);
  const { event: trigger, head_branch: branch, head_repository: head } = event.workflow_run;
  if (trigger !== 'pull_request' || head?.id === event.repository.id) return undefined;
  return head?.owner && branch ? { repositoryId: head.id, owner: head.owner.login, branch } : null;
}

export function readRun(env: Environment): Run {
  const { GITHUB_EVENT_NAME: event, GITHUB_REPOSITORY: repository = '' } = env;
  if (!event)
    throw new Error('ci runs in GitHub Actions, and GITHUB_EVENT_NAME is not set; elsewhere, use audit --since');
  if (!/^[\w.-]+\/[\w.-]+$/.test(repository)) throw new Error('GITHUB_REPOSITORY must be set to owner/name');
  const pullRequest = PULL_REQUEST_EVENTS.includes(event) ? readPullRequest(env.GITHUB_EVENT_PATH) : undefined;
  return {
    repository,
    serverUrl: env.GITHUB_SERVER_URL || 'https://github.com',
    apiUrl: env.GITHUB_API_URL || 'https://api.github.com',
    graphqlUrl: env.GITHUB_GRAPHQL_URL,
    workspaceFolder: env.GITHUB_WORKSPACE,
    commit: env.GITHUB_SHA,
    startsOnDefaultBranch: event === 'pull_request_target' || event === 'workflow_run',
    change: event === 'merge_group' ? readMergeGroup(env.GITHUB_EVENT_PATH) : pullRequest,
    pullRequest,
    fork: event === 'workflow_run' ? readFork(env.GITHUB_EVENT_PATH) : undefined,
  };
}
