import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { git } from '../../scripts/cases.ts';
import { mockGitHub, skipWaits } from '../support/mock-github.ts';
import { privateRemote } from '../support/private-remote.ts';
import { isWindows, scoped } from '../support/project.ts';
import { BASE, pullRequest, RENAME, TOKEN } from '../support/pull-request.ts';
import { runAsProcess } from '../support/run.ts';

const HOME = { id: 1, owner: { login: 'acme' } };
const FORK = { id: 2, owner: { login: 'visitor' } };

/** Pull request 7, from a fork. `ci` is its own run, and `follow` the workflow_run after it. */
async function fromFork(change, { branch = 'topic', mock, ...history } = {}) {
  const github = await mockGitHub(mock);
  const pull = pullRequest(change, github, history);
  const { repo, commits } = pull;
  const open = (number, { from = FORK, ref = branch, base = commits.base(), state = 'open' } = {}) => {
    const head = { label: `${from?.owner.login ?? 'visitor'}:${ref}`, ref, sha: commits.head(), repo: from };
    github.pulls.push({ number, state, base: { sha: base }, head });
  };
  const makeTestMerge = () => repo.git('update-ref', 'refs/pull/7/merge', commits.merge());
  open(7);
  makeTestMerge();
  const first = { event: 'pull_request', head_branch: branch, head_sha: commits.head(), head_repository: FORK };
  const follow = ({ firstRun, ...how } = {}) =>
    pull.ci({
      event: 'workflow_run',
      checkout: 'base',
      data: { repository: HOME, workflow_run: { ...first, pull_requests: [], ...firstRun } },
      ...how,
    });
  const push = (files) => {
    pull.push(files);
    github.pulls[0].head.sha = commits.head();
  };
  return { ...pull, github, open, follow, push, makeTestMerge };
}

const commented = ({ comments }) => comments.map(({ number }) => number);

test("the second run posts the first one's report, and says when all is fixed", async () => {
  const { github, ci, follow, push, makeTestMerge } = await fromFork(RENAME, { mock: { faults: [{ status: 403 }] } });
  const first = await ci();
  expect([first.status, github.comments]).toEqual([1, []]);

  const second = await follow({ args: ['--fail-on', 'never'], runner: runAsProcess });
  expect([second.status, second.output(), commented(github)]).toEqual([0, first.output(), [7]]);
  expect(github.comments[0].body).toBe(
    `<!-- memlint -->\n${first.summary().replace(/> Note: The comment .*\n\n/, '')}`,
  );
  expect(second.stdout).not.toMatch(/^::/m);
  expect([git(second.cwd, ['status', '--porcelain']), existsSync(join(second.cwd, 'api'))]).toEqual(['', false]);

  // The event still names the older head, as it does when a run is late or is repeated.
  push({ '.claude/rules/api.md': scoped('api/**') });
  makeTestMerge();
  expect((await follow()).status).toBe(0);
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('all fixed') }]);
});

test.each([
  ['complete', { fetch: [] }],
  ['shallow', {}],
  ['treeless', { fetch: ['--filter=tree:0'] }],
  ['sparse', { fetch: ['--depth=1', '--filter=blob:none'], sparse: ['--no-cone', 'web/'] }],
])('a %s checkout audits the test merge', async (_, how) => {
  const { github, follow } = await fromFork(
    { 'CLAUDE.md': '@added-later.md\n\n@removed-later.md\n' },
    { start: { 'removed-later.md': 'Old.\n' }, later: { 'removed-later.md': null, 'added-later.md': 'New.\n' } },
  );
  const { output, stderr } = await follow(how);
  expect(output(), stderr).toContain('errors=1\n');
  expect(github.comments[0].body).toContain('Found: `@removed-later.md`');
});

test.each(['missing', 'of an older head'])('the head is audited if the test merge is %s', async (state) => {
  const { github, follow, push, repo, commits } = await fromFork({ 'notes.txt': 'Harmless.\n' });
  push(RENAME);
  if (state === 'missing') repo.git('update-ref', '-d', 'refs/pull/7/merge');
  expect((await follow()).status).toBe(1);
  expect(github.comments[0].body).toContain(`/blob/${commits.head()}/.claude/rules/api.md`);
});

test('a private repository is fetched with the token', async () => {
  const { github, follow, repo } = await fromFork(RENAME);
  const server = await privateRemote(repo, TOKEN);
  const prepare = (inCheckout) => inCheckout('remote', 'set-url', 'origin', `${server}/acme/shop`);
  const run = await follow({ prepare, env: { GITHUB_SERVER_URL: server }, runner: runAsProcess });
  expect([run.status, commented(github)], run.stderr).toEqual([1, [7]]);
  expect(git(run.cwd, ['for-each-ref', 'refs/remotes/pull'])).toContain('7/merge');
});

describe('which pull request gets the comment', () => {
  test('not one that shares the commit, the owner or the name of the branch, or that the event lists', async () => {
    const { github, open, follow } = await fromFork(RENAME);
    open(1, { from: { id: 3, owner: { login: 'someone' } } });
    open(2, { from: { ...FORK, id: 4 } });
    open(3, { from: null });
    open(4, { ref: 'other' });
    open(5, { state: 'closed' });
    // As if GitHub's filter let all of them through.
    for (const { head } of github.pulls) head.label = 'visitor:topic';
    await follow({ firstRun: { pull_requests: [{ number: 1 }], display_title: '#1' } });
    expect(commented(github)).toEqual([7]);
  });

  test('each one from the branch, against its own base, though one cannot be audited', async () => {
    const { github, open, follow, commits, push, makeTestMerge } = await fromFork(RENAME);
    const renamed = commits.head();
    push({ 'web/CLAUDE.md': '@lost.md\n' });
    makeTestMerge();
    open(9, { base: renamed });
    open(8, { base: 'f'.repeat(40) });
    const run = await follow();
    expect([run.status, commented(github)]).toEqual([2, [7, 9]]);
    expect(github.comments.map(({ body }) => /\d new errors?/.exec(body)[0])).toEqual(['2 new errors', '1 new error']);
    expect(run.stderr).toMatch(/#8\.\nmemlint: cannot fetch/);
  });

  test.each(['a&head=someone:topic#', '$(touch$IFS.ran)`id`', '--upload-pack=x', '##[error]ü%2F+'])(
    'the name of a branch is only compared: %s',
    async (branch) => {
      const { github, open, follow } = await fromFork(RENAME, { branch });
      open(1, { from: { id: 3, owner: { login: 'someone' } }, ref: 'topic' });
      const { stdout, stderr, summary } = await follow();
      expect(commented(github)).toEqual([7]);
      expect(stdout + stderr + summary() + github.comments[0].body).not.toContain(branch);
    },
  );

  test.each([
    ['was closed', { head_branch: 'merged' }],
    ['lost its fork', { head_repository: null }],
  ])('none, if it %s', async (_, firstRun) => {
    const { github, follow } = await fromFork(RENAME);
    const run = await follow({ firstRun });
    expect([run.status, run.stdout, github.comments]).toEqual([0, '', []]);
    expect(run.stderr).toContain('no open pull request');
  });

  test.each([
    ['a pull request within the repository', { head_repository: HOME }],
    ['a push', { event: 'push', head_repository: HOME }],
    ['a merge group', { event: 'merge_group', head_repository: HOME }],
    ["a fork's pull_request_target", { event: 'pull_request_target' }],
    ["a fork's review", { event: 'pull_request_review' }],
  ])('none after %s: the checkout is audited whole', async (_, firstRun) => {
    const { github, open, follow } = await fromFork(RENAME);
    open(8, { from: HOME });
    const { stdout } = await follow({ firstRun });
    expect([stdout.match(/(?<=title=memlint )[\w-]+/g), github.requests]).toEqual([['broken-import'], []]);
  });

  test('a fork whose own run may write still has one comment', async () => {
    const { github, ci, follow } = await fromFork(RENAME);
    await ci();
    expect([(await follow()).stderr, commented(github)]).toEqual([expect.stringContaining('up to date'), [7]]);
  });
});

describe('a fork has no say in how it is judged', () => {
  const entry = { file: '.claude/rules/api.md', rule: 'dead-glob', value: 'server/**', count: 1 };

  test.each([
    ['.memlint.yaml', 'rules:\n  dead-glob: off\n'],
    ['.memlint.yaml', '@team: [\n'],
    ['.memlint-baseline.json', JSON.stringify({ version: 1, findings: [entry] })],
  ])('through %s: %j', async (name, text) => {
    const { github, follow } = await fromFork({ ...RENAME, [name]: text });
    expect((await follow()).status).toBe(1);
    expect(github.comments[0].body).toMatch(/dead-glob.*This pull request changes .* judged without that change/s);
  });

  test.each([true, false])('nor by branching off before the configuration came (test merge: %s)', async (hasMerge) => {
    const { follow, repo } = await fromFork(RENAME, { later: { '.memlint.yaml': 'rules:\n  dead-glob: warning\n' } });
    if (!hasMerge) repo.git('update-ref', '-d', 'refs/pull/7/merge');
    expect((await follow()).output()).toContain('errors=0\nwarnings=1\n');
  });

  test.skipIf(isWindows)('nor through the file that the configuration links to', async () => {
    const start = { ...BASE, '.memlint.yaml': { symlink: 'ci/memlint.yaml' }, 'ci/memlint.yaml': 'version: 1\n' };
    const { follow } = await fromFork({ ...RENAME, 'ci/memlint.yaml': 'rules:\n  dead-glob: off\n' }, { start });
    expect((await follow()).status).toBe(1);
  });
});

test.skipIf(isWindows)("nothing of the runner reaches a fork's comment, and its text stays text", async () => {
  const { github, follow } = await fromFork({
    '../outside.md': 'PRIVATE @gone.md\n',
    'a/CLAUDE.md': { symlink: '{ROOT}/outside.md' },
    'b/CLAUDE.md': '@{ROOT}/outside.md @../.git/config @../../event.json\n',
    '.claude/rules/x.md': scoped('gone/@team <img src=x>\n::error::y'),
  });
  const { stdout, stderr, cwd } = await follow({ args: ['--sarif', 'out.sarif'] });
  const [{ body }] = github.comments;
  const sarif = readFileSync(join(cwd, 'out.sarif'), 'utf8');
  expect(stdout + stderr + body + sarif).not.toMatch(/PRIVATE|gone\.md|^\s*::/m);
  expect(body).toContain('@team');
  expect(body.replace(/`[^`\n]*`/g, '')).not.toMatch(/@team|<img/);
});

test.each([
  ['a 502', { listFaults: [502] }, {}, 1, 'was opened'],
  ['a 403', { listFaults: [403] }, {}, 2, 'GitHub answered 403; give the permission pull-requests: write'],
  ['an answer that is no list', { listFaults: [200] }, {}, 2, 'did not answer with a list'],
  ['no token', {}, { env: { GITHUB_TOKEN: '' } }, 2, 'GITHUB_TOKEN is not set'],
  ['an event of another kind', {}, { data: {} }, 2, 'names no workflow run'],
])('the look-up with %s', async (_, mock, how, status, message) => {
  skipWaits();
  const { follow } = await fromFork(RENAME, { mock });
  expect(await follow(how)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
