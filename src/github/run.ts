// What GitHub Actions tells a step about its run.
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import type { Environment } from '../tree/git.ts';
import { systemCause } from '../util/errors.ts';

export interface PullRequest {
  number: number;
  baseCommit: string;
  headCommit: string;
}

export interface Run {
  /** `owner/name` */
  repository: string;
  serverUrl: string;
  apiUrl: string;
  graphqlUrl: string | undefined;
  /** The commit that links point into. */
  commit: string;
  pullRequest: PullRequest | undefined;
}

function readPullRequest(path: string | undefined): PullRequest {
  if (!path) throw new Error('GITHUB_EVENT_PATH is not set, so the pull request is unknown');
  let event: unknown;
  try {
    event = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new Error(
      `cannot read the event in ${path}: ${error instanceof SyntaxError ? 'it is not valid JSON' : systemCause(error)}`,
    );
  }
  const side = v.object({ sha: v.pipe(v.string(), v.regex(/^[0-9a-f]{40,64}$/)) });
  const number = v.optional(v.pipe(v.number(), v.integer()));
  const shape = v.object({ number, pull_request: v.object({ number, base: side, head: side }) });
  if (!v.is(shape, event)) throw new Error(`the event in ${path} names no pull request with a base and a head`);
  const { base, head, number: own = event.number } = event.pull_request;
  if (own === undefined) throw new Error(`the event in ${path} does not give the pull request's number`);
  return { number: own, baseCommit: base.sha, headCommit: head.sha };
}

export function readRun(env: Environment): Run {
  const { GITHUB_EVENT_NAME: event, GITHUB_REPOSITORY: repository = '' } = env;
  if (!event)
    throw new Error('ci runs in GitHub Actions, and GITHUB_EVENT_NAME is not set; elsewhere, use audit --since');
  if (!/^[\w.-]+\/[\w.-]+$/.test(repository)) throw new Error('GITHUB_REPOSITORY must be set to owner/name');
  const pullRequest =
    event === 'pull_request' || event === 'pull_request_target' ? readPullRequest(env.GITHUB_EVENT_PATH) : undefined;
  return {
    repository,
    serverUrl: env.GITHUB_SERVER_URL || 'https://github.com',
    apiUrl: env.GITHUB_API_URL || 'https://api.github.com',
    graphqlUrl: env.GITHUB_GRAPHQL_URL,
    commit: pullRequest?.headCommit ?? env.GITHUB_SHA ?? 'HEAD',
    pullRequest,
  };
}
