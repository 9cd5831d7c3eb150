import { commitOf, mergeBaseOf } from '../engine/sides.ts';
import type { Workspace } from '../engine/workspace.ts';
import type { Git } from '../tree/git.ts';
import { causeOf } from '../util/errors.ts';
import type { PullRequest, Run } from './run.ts';

const DEPTHS = ['--depth=50', '--depth=1000', '--unshallow'];

async function fetchCommits(
  git: Git,
  { serverUrl }: Run,
  token: string | undefined,
  args: readonly string[],
): Promise<void> {
  const fetch = (env: Record<string, string>) =>
    git.run(
      [
        'fetch',
        '--quiet',
        '--no-tags',
        '--no-recurse-submodules',
        '--no-write-fetch-head',
        '--upload-pack=git-upload-pack',
        ...args,
      ],
      {
        env: { GIT_ALLOW_PROTOCOL: 'https:http:ssh:file', ...env },
      },
    );
  const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
  try {
    await fetch({}).catch((error: unknown) => {
      if (!token) throw error;
      // For a checkout that kept no credentials. The environment, unlike a command line, is hidden from other users.
      return fetch({
        GIT_CONFIG_COUNT: '1',
        GIT_CONFIG_KEY_0: `http.${serverUrl}/.extraheader`,
        GIT_CONFIG_VALUE_0: `Authorization: basic ${credentials}`,
      });
    });
  } catch (error) {
    const cause = causeOf(error)
      .replaceAll(token || '\0', '***')
      .replaceAll(credentials, '***');
    throw new Error(`cannot fetch the pull request's base (${cause}); check out with fetch-depth: 0`);
  }
}

/** The commit to compare the checkout with. Fetches as little as it takes. */
export async function findBase(
  workspace: Workspace,
  run: Run,
  { baseCommit, headCommit }: PullRequest,
  token: string | undefined,
): Promise<string> {
  const { git, isShallow } = workspace;
  if (!git) throw new Error(`${workspace.root} is no git checkout; run actions/checkout first`);
  const fetch = (...args: string[]) => fetchCommits(git, run, token, args);
  // A shallow clone hides the parents from rev-parse, but the commit itself still names them.
  const [header = ''] = (await git.run(['cat-file', 'commit', 'HEAD'])).split('\n\n', 1);
  const [first, second] = [...header.matchAll(/^parent (\w+)$/gm)].map((match) => match[1]);
  // The default checkout is GitHub's test merge. Its first parent is the base as it was merged.
  if (first && second === headCommit) {
    if (!(await commitOf(git, first))) await fetch('--depth=1', 'origin', first);
    return first;
  }
  const head = (await commitOf(git, 'HEAD')) ?? '';
  if (head === baseCommit && head !== headCommit)
    throw new Error("the checkout is the pull request's base; check out its merge commit or its head");
  for (const depth of [undefined, ...(isShallow ? DEPTHS : ['--quiet'])]) {
    if (depth) await fetch(depth, 'origin', baseCommit, ...(head === headCommit ? [head] : []));
    const base = (await commitOf(git, baseCommit)) && (await mergeBaseOf(git, baseCommit));
    if (base) return base;
  }
  throw new Error('the pull request and its base have no merge base; check out with fetch-depth: 0');
}
