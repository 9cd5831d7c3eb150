import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Lexer } from 'marked';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BOT, mockGitHub, skipWaits } from '../support/mock-github.ts';
import { isWindows, REPOSITORY, scoped } from '../support/project.ts';
import { BASE, pullRequest, RENAME, TOKEN } from '../support/pull-request.ts';
import { copyOfRepository } from '../support/repository.ts';
import { execute, runAsProcess } from '../support/run.ts';

test.each(['merge', 'head'])(
  'a rename gets one comment, which says so once it is fixed (%s checked out)',
  async (checkout) => {
    const github = await mockGitHub();
    const { ci, push } = pullRequest(RENAME, github);
    const first = await ci({ checkout, runner: runAsProcess });
    expect(first.status).toBe(1);
    expect(first.stdout).toContain('\n::error file=.claude/rules/api.md,line=3,col=6,');
    expect(first.output()).toBe('errors=1\nwarnings=0\nlaunch-tokens=8\nlaunch-tokens-change=0\n');
    await ci({ checkout });
    expect(github.comments).toHaveLength(1);
    expect(github.comments[0].body).toBe(`<!-- memlint -->\n${first.summary()}`);
    if (checkout === 'merge')
      expect(readFileSync(join(REPOSITORY, 'docs/github-action.md'), 'utf8')).toContain(
        first
          .summary()
          .replace(/^(?=.)/gm, '> ')
          .replace(/^$(?=\n)/gm, '>'),
      );

    push({ '.claude/rules/api.md': scoped('api/**') });
    expect((await ci({ checkout })).status).toBe(0);
    expect(github.comments).toMatchObject([{ body: expect.stringContaining('all fixed') }]);
  },
);

test('a launch that is over its budget already gets a comment when it grows', async () => {
  const github = await mockGitHub();
  const start = { 'CLAUDE.md': 'A word. '.repeat(50), '.memlint.yaml': 'budgets: {launch: 50}' };
  await pullRequest({ 'CLAUDE.md': 'A word. '.repeat(60) }, github, { start }).ci();
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('it grew by 30 tokens in this change') }]);
});

test('a clean change opens no comment', async () => {
  const github = await mockGitHub();
  const { status, summary } = await pullRequest({ 'CLAUDE.md': `More words.\n\n${BASE['CLAUDE.md']}` }, github).ci();
  expect([status, github.comments]).toEqual([0, []]);
  expect(summary()).toContain('8 → 11 tokens (+3)');
});

test.each([BOT, { login: 'release-account', type: 'User' }])(
  'the comment of $login is found on any page, past pasted markers',
  async (user) => {
    const marked = (id, author) => ({ id, body: '<!-- memlint -->\n### memlint: 1 new error', user: author });
    const others = Array.from({ length: 230 }, (_, id) =>
      marked(id + 1, { login: id % 2 ? 'other[bot]' : 'visitor', type: id % 2 ? 'Bot' : 'User' }),
    );
    const github = await mockGitHub({ comments: [...others, marked(231, user)], user });
    await pullRequest(RENAME, github).ci();
    expect(github.requests.filter(({ method }) => method !== 'GET')).toEqual([
      { method: 'PATCH', path: '/repos/acme/shop/issues/comments/231', authorization: `Bearer ${TOKEN}` },
    ]);
  },
);

test.each([
  ['a 502 after which the comment exists', [{ status: 502, lands: true }], 1, 1, [0.5]],
  ['a 503', [{ status: 503 }], 2, 1, [0.5]],
  ['a rate limit', [{ status: 403, headers: { 'retry-after': '1' } }], 2, 1, [1]],
  ['a rate limit of an hour', [{ status: 429, headers: { 'retry-after': '3600' } }], 1, 0, []],
  ['a server that stays down', Array(9).fill({ status: 500 }), 4, 0, [0.5, 1, 2]],
  ["a fork's token", [{ status: 403 }], 1, 0, []],
])('%s keeps the exit code and never posts twice', async (_, faults, posts, comments, seconds) => {
  const waits = skipWaits();
  const github = await mockGitHub({ faults: [...faults] });
  const { status, summary } = await pullRequest(RENAME, github).ci();
  expect([status, github.requests.filter(({ method }) => method === 'POST').length, github.comments.length]).toEqual([
    1,
    posts,
    comments,
  ]);
  expect(summary().includes('could not be written')).toBe(comments === 0);
  expect(summary()).toContain('dead-glob');
  expect(waits).toEqual(seconds);
});

test('many findings are cut cleanly', async () => {
  const github = await mockGitHub();
  const imports = Array.from({ length: 190 }, (_, n) => `@docs/${'long-name-'.repeat(20)}${n}.md\n`).join('');
  const { stdout } = await pullRequest({ 'a/CLAUDE.md': imports }, github).ci();
  expect(stdout.match(/^::error /gm)).toHaveLength(10);
  expect(stdout).toContain('180 more error findings left out');
  expect(github.comments[0].body).toMatch(/ {2}- Fix: .*\n\n\d+ more findings did not fit/);
});

test.skipIf(isWindows)("a pull request's text stays text, and nothing outside it is read", async () => {
  const github = await mockGitHub();
  const hostile = '@team <img src=x> [a](https://example.com) `#1` **b** ##[error]x www.example.com';
  const { ci, repo } = pullRequest(
    {
      '../outside.md': 'PRIVATE @gone.md\n',
      [`.claude/rules/${hostile.replaceAll('/', '')}\n::error::x.md`]: scoped(`gone/${hostile}\n::error::y`),
      'a/CLAUDE.md': { symlink: '{ROOT}/outside.md' },
      'b/CLAUDE.md': '@{ROOT}/outside.md @../.git/config @../.git/HEAD\n',
      'out.sarif': { symlink: '{ROOT}/outside.md' },
    },
    github,
  );
  const { stdout, stderr, output } = await ci();
  expect(`${stdout}${stderr}`).not.toMatch(/PRIVATE|gone\.md|##\[|^\s*::error::/m);
  expect(output()).toContain('errors=1\n');
  const leaves = (tokens) =>
    tokens.flatMap((token) =>
      token.tokens || token.items ? [...(token.href ? [token] : []), ...leaves(token.tokens ?? token.items)] : [token],
    );
  const live = leaves(Lexer.lex(github.comments[0].body)).filter(({ type }) => type !== 'codespan');
  expect(live.filter(({ href }) => href).map(({ href }) => new URL(href).host)).toEqual(['github.com']);
  expect(
    live
      .filter(({ href }) => !href)
      .map(({ raw }) => raw)
      .join(''),
  ).not.toMatch(/@team|<img|#1|example/);
  expect((await ci({ args: ['--sarif', 'out.sarif'] })).stderr).toContain('leads out of the project');
  expect(repo.read('../outside.md')).toContain('PRIVATE');
});

test('a push is audited whole, and the flags set the exit code and the comment', async () => {
  const github = await mockGitHub();
  const { ci } = pullRequest(RENAME, github);
  expect((await ci({ env: { GITHUB_EVENT_NAME: 'push' } })).output()).toContain('errors=2\n');
  expect((await ci({ args: ['--fail-on', 'never', '--comment', 'false'] })).status).toBe(0);
  expect(await ci({ env: { GITHUB_EVENT_NAME: '' } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('GITHUB_EVENT_NAME'),
  });
  expect(github.requests).toEqual([]);
});

const action = parse(readFileSync(join(REPOSITORY, 'action.yml'), 'utf8'));

test('no input reaches a shell line', () => {
  expect(action.runs.steps.filter(({ run }) => /\$\{\{/.test(run))).toEqual([]);
});

test.runIf(process.env.MEMLINT_FULL_TESTS && !isWindows)(
  "the Action's own steps build and run it",
  async () => {
    const github = await mockGitHub();
    const run = pullRequest(RENAME, github).checkOut();
    const given = { token: TOKEN, sarif: 'reports/$(touch ran) x.sarif' };
    const fill = (text) =>
      text.replace(/\$\{\{ inputs\.([\w-]+) \}\}/g, (_, name) => given[name] ?? action.inputs[name].default);
    const GITHUB_ACTION_PATH = copyOfRepository();
    const statuses = [];
    for (const step of action.runs.steps) {
      const own = Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, fill(value)]));
      // The build needs this machine's npm settings; the audit must see nothing of its home.
      const env = { ...(step.id === 'audit' ? run.env : process.env), ...own, GITHUB_ACTION_PATH };
      statuses.push(
        (
          await execute('bash', ['-eo', 'pipefail', '-c', step.run], {
            cwd: join(run.cwd, fill(step['working-directory'] ?? '.')),
            env,
          })
        ).status,
      );
    }
    expect([statuses, github.comments.length]).toEqual([[0, 1], 1]);
    expect(JSON.parse(readFileSync(join(run.cwd, given.sarif), 'utf8')).runs[0].results).toHaveLength(2);
    expect(run.output().match(/^[\w-]+/gm)).toEqual(Object.keys(action.outputs));
    // The bundle is loaded as Latin-1, which would garble the `├──` and the Chinese in its patterns.
    expect(readFileSync(join(GITHUB_ACTION_PATH, 'dist/core.js')).every((byte) => byte < 128)).toBe(true);
    const installed = readdirSync(join(GITHUB_ACTION_PATH, 'node_modules'));
    expect(['esbuild', 'vitest', 'typescript', '@biomejs'].filter((name) => installed.includes(name))).toEqual([
      'esbuild',
    ]);
  },
  600_000,
);
