import { isRecord } from '../util/collections.ts';
import { ApiError, GitHubApi, withRetries } from './api.ts';
import type { PullRequest, Run } from './run.ts';

export const COMMENT_CHARACTERS = 65_536;
const ACTIONS_BOT = 'github-actions[bot]';

interface Comment {
  id: number;
  body: string;
  author: string;
}

/** Each working directory has a comment of its own. */
export const markerFor = (folder: string): string =>
  `<!-- memlint${folder && ` ${Buffer.from(folder).toString('hex')}`} -->`;

function commentOf(item: unknown): Comment[] {
  if (!isRecord(item) || typeof item.id !== 'number' || typeof item.body !== 'string') return [];
  return [{ id: item.id, body: item.body, author: isRecord(item.user) ? String(item.user.login) : '' }];
}

/** The account behind the token. REST answers this only for a person's token, so an app's is asked through GraphQL. */
async function ownLogin(api: GitHubApi, { graphqlUrl }: Run): Promise<string | undefined> {
  const ask = (method: string, path: string, body?: object) =>
    api.request(method, path, body).then(
      ({ data }) => (isRecord(data) ? data : {}),
      (error: unknown): Record<string, unknown> => {
        if (error instanceof ApiError && error.waitSeconds === undefined) return {};
        throw error;
      },
    );
  const { login } = await ask('GET', '/user');
  if (typeof login === 'string' || !graphqlUrl) return login as string | undefined;
  const { data } = await ask('POST', graphqlUrl, { query: '{ viewer { login } }' });
  return isRecord(data) && isRecord(data.viewer) ? String(data.viewer.login) : undefined;
}

/** Anyone can quote or paste the marker, so a comment is ours only if we also wrote it. */
async function findOwnComment(
  api: GitHubApi,
  run: Run,
  listPath: string,
  marker: string,
): Promise<Comment | undefined> {
  const marked = (await api.list(listPath)).flatMap(commentOf).filter(({ body }) => body.startsWith(marker));
  const byActions = marked.find(({ author }) => author === ACTIONS_BOT);
  if (byActions || marked.length === 0) return byActions;
  const login = await ownLogin(api, run);
  return marked.find(({ author }) => author === login);
}

export interface Draft {
  marker: string;
  /** Whether the change deserves a comment if it has none yet. */
  shouldOpen: boolean;
  render(hasComment: boolean): string;
}

/**
 * Opens or updates the one comment. A write that fails may have gone through all the same, so each retry starts by
 * looking for the comment again.
 */
export function publishComment(
  run: Run,
  { number }: PullRequest,
  token: string,
  draft: Draft,
): Promise<'opened' | 'updated' | 'unchanged' | 'none'> {
  const api = new GitHubApi(run.apiUrl, token);
  const issues = `/repos/${run.repository}/issues`;
  return withRetries(async () => {
    const own = await findOwnComment(api, run, `${issues}/${number}/comments`, draft.marker);
    if (!own && !draft.shouldOpen) return 'none';
    const body = `${draft.marker}\n${draft.render(own !== undefined)}`;
    if (own?.body.trim() === body.trim()) return 'unchanged';
    await (own
      ? api.request('PATCH', `${issues}/comments/${own.id}`, { body })
      : api.request('POST', `${issues}/${number}/comments`, { body }));
    return own ? 'updated' : 'opened';
  });
}
