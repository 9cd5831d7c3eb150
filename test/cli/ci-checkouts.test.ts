import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { git } from '../../scripts/cases.ts';
import { mockGitHub } from '../support/mock-github.ts';
import { privateRemote } from '../support/private-remote.ts';
import { BASE, pullRequest, RENAME, TOKEN } from '../support/pull-request.ts';
import { runAsProcess } from '../support/run.ts';

const annotated = ({ stdout }) =>
  [...stdout.matchAll(/^::\w+ file=(.*?),line=(\d+),.*?title=memlint ([\w-]+)/gm)].map(
    ([, file, line, rule]) => `${rule} ${file}:${line}`,
  );
const DEAD_RULE = ['dead-glob .claude/rules/api.md:3'];

describe('pull_request_target', () => {
  const target = { event: 'pull_request_target', checkout: 'pastBase' };

  test.each(['pastBase', 'base', 'head', 'merge'])('audits the pull request with %s checked out', async (checkout) => {
    const github = await mockGitHub();
    const run = await pullRequest(RENAME, github).ci({ ...target, checkout });
    expect([run.status, annotated(run)]).toEqual([1, DEAD_RULE]);
    expect(github.comments[0].body).toContain('was renamed to `api/` in this change');
    expect([git(run.cwd, ['status', '--porcelain']), git(run.cwd, ['rev-parse', 'HEAD'])]).toEqual([
      '',
      run.env.GITHUB_SHA,
    ]);
  });

  test('exits 2, and leaves the comment alone, if the head cannot be fetched', async () => {
    const github = await mockGitHub();
    const prepare = (inCheckout) => inCheckout('remote', 'set-url', 'origin', './gone');
    const run = await pullRequest(RENAME, github).ci({ ...target, prepare });
    expect([run.status, github.requests]).toEqual([2, []]);
    expect(run.stderr).toContain("cannot fetch the change's base or head");
  });

  test.each([
    ['.memlint.yaml', 'rules:\n  dead-glob: off\n'],
    [
      '.memlint-baseline.json',
      '{"version":1,"findings":[{"file":".claude/rules/api.md","rule":"dead-glob","value":"server/**","count":1}]}',
    ],
  ])("the pull request's own %s applies, and the report says so", async (name, text) => {
    const run = await pullRequest({ ...RENAME, [name]: text }, await mockGitHub()).ci(target);
    expect(run.status).toBe(0);
    expect(run.stderr).toContain(`This pull request changes ${name}`);
  });

  test('--config names a file of the checkout, which the pull request cannot change', async () => {
    const start = { ...BASE, '.memlint.yaml': 'version: 1\n' };
    const change = { ...RENAME, '.memlint.yaml': 'rules:\n  dead-glob: off\n' };
    const { ci } = pullRequest(change, await mockGitHub(), { start });
    expect(annotated(await ci({ ...target, args: ['--config', '.memlint.yaml'] }))).toEqual(DEAD_RULE);
  });
});

test('a merge group is compared with its base, and gets no comment', async () => {
  const github = await mockGitHub();
  const { ci, push } = pullRequest({ 'notes.txt': 'Harmless.\n' }, github);
  expect((await ci({ event: 'merge_group' })).status).toBe(0);
  push(RENAME);
  expect(annotated(await ci({ event: 'merge_group' }))).toEqual(DEAD_RULE);
  expect(annotated(await ci({ event: 'merge_group', checkout: 'base' }))).toEqual(DEAD_RULE);
  expect(github.requests).toEqual([]);
});

describe('a partial checkout', () => {
  const rule = 'Keep each handler short and plain.\n\n@../../lost.md\n\nName each route.\n';
  const start = {
    ...BASE,
    'CLAUDE.md': `${BASE['CLAUDE.md']}\n@docs/guide.md\n`,
    'docs/guide.md': 'A guide.\n',
    '.claude/rules/old.md': rule,
    'web/index.ts': '',
  };
  const change = {
    ...RENAME,
    'CLAUDE.md': `${start['CLAUDE.md']}\nMore.\n`,
    'docs/guide.md': 'A guide.\n\n@new-fault.md\n',
    '.claude/rules/old.md': null,
    '.claude/rules/new.md': `${rule}More.\n`,
  };
  const blobless = ['--depth=1', '--filter=blob:none'];

  test.each([
    ['blobless', { fetch: blobless }],
    ['blobless with history', { fetch: ['--filter=blob:none'] }],
    ['treeless', { fetch: ['--depth=1', '--filter=tree:0'] }],
    ['treeless with history', { fetch: ['--filter=tree:0'] }],
    ['sparse', { fetch: blobless, sparse: ['web'] }],
    ['sparse, at the head', { fetch: blobless, sparse: ['web'], checkout: 'head' }],
    ['sparse, of the default branch', { fetch: blobless, sparse: ['web'], checkout: 'pastBase' }],
  ])('%s gives the findings of a complete one', async (_, how) => {
    const run = await pullRequest(change, await mockGitHub(), { start }).ci(how);
    expect(annotated(run), run.stderr).toEqual([...DEAD_RULE, 'broken-import docs/guide.md:3']);
    expect(run.stdout).toContain('server/ was renamed to api/ in this change');
  });

  /** Up to v5, actions/checkout keeps its header in .git/config. From v6 on, that includes a file outside the checkout. */
  const keepCredentials = (server, header, version) => (inCheckout) => {
    inCheckout('remote', 'set-url', 'origin', `${server}/acme/shop`);
    if (!header) return;
    const gitDir = inCheckout('rev-parse', '--absolute-git-dir');
    const file = join(gitDir, version < 6 ? 'config' : '../../credentials.config');
    inCheckout('config', '--file', file, `http.${server}/.extraheader`, `AUTHORIZATION: ${header}`);
    if (version >= 6) inCheckout('config', `includeIf.gitdir:${gitDir}.path`, file);
  };
  const valid = `basic ${btoa(`x-access-token:${TOKEN}`)}`;

  test.each([
    ['no credentials', 7, undefined, TOKEN],
    ['expired credentials', 5, 'basic expired', TOKEN],
    ['expired credentials', 7, 'basic expired', TOKEN],
    ['the only credentials', 5, valid, ''],
    ['the only credentials', 7, valid, ''],
  ])('fetches from a private remote, with %s kept by checkout v%i', async (_, version, header, token) => {
    const { ci, repo } = pullRequest(change, await mockGitHub(), { start });
    const server = await privateRemote(repo, TOKEN);
    const prepare = keepCredentials(server, header, version);
    const env = { GITHUB_SERVER_URL: server, GITHUB_TOKEN: token };
    const run = await ci({ fetch: blobless, sparse: ['web'], prepare, env, runner: runAsProcess });
    expect(annotated(run), run.stderr).toEqual([...DEAD_RULE, 'broken-import docs/guide.md:3']);
  });

  test('--since fetches with the credentials of checkout v7 too', async () => {
    const { checkOut, repo } = pullRequest(change, await mockGitHub(), { start });
    const { cwd, env } = checkOut({ fetch: ['--filter=blob:none'] });
    keepCredentials(await privateRemote(repo, TOKEN), valid, 7)((...args) => git(cwd, args));
    const run = await runAsProcess(['--since', 'HEAD^', '--format', 'github'], { cwd, env });
    expect(annotated(run), run.stderr).toEqual([...DEAD_RULE, 'broken-import docs/guide.md:3']);
  });

  test('a push is audited whole, with a configuration that is not on disk', async () => {
    const { ci } = pullRequest({ ...change, '.memlint.yaml': 'rules:\n  dead-glob: off\n' }, await mockGitHub(), {
      start,
    });
    const run = await ci({ event: 'push', fetch: blobless, sparse: ['--no-cone', 'web/'] });
    expect(annotated(run)).toEqual([
      'broken-import .claude/rules/new.md:3',
      'broken-import CLAUDE.md:3',
      'broken-import docs/guide.md:3',
    ]);
  });

  test('exits 2 if what it lacks cannot be fetched', async () => {
    const github = await mockGitHub();
    const prepare = (inCheckout) => inCheckout('remote', 'set-url', 'origin', './gone');
    const { ci } = pullRequest(change, github, { start });
    const run = await ci({ fetch: ['--filter=blob:none'], sparse: ['web'], prepare });
    expect([run.status, github.requests]).toEqual([2, []]);
    expect(run.stderr).toMatch(/partial clone lacks the contents of .*the fetch failed/);
    expect(run.stderr).toContain('check out without filter');
  });

  test('exits 2 if it lacks only the old contents of a source file', async () => {
    const github = await mockGitHub();
    const prepare = (inCheckout) => inCheckout('remote', 'set-url', 'origin', './gone');
    const named = { 'CLAUDE.md': 'Call `findUser()`.\n', 'a.ts': 'export function findUser() {}\n' };
    const { ci } = pullRequest({ 'a.ts': 'export function getUser() {}\n' }, github, { start: named });
    expect(annotated(await ci({ fetch: ['--filter=blob:none'], args: ['--comment', 'false'] }))).toEqual([
      'stale-identifier CLAUDE.md:1',
    ]);
    const run = await ci({ fetch: ['--filter=blob:none'], prepare });
    expect([run.status, github.requests]).toEqual([2, []]);
    expect(run.stderr).toMatch(/partial clone lacks .*the fetch failed.*check out without filter/);
  });
});

test.each([
  ['complete', [], ['stale-identifier CLAUDE.md:3'], /^(?!.*clone)/s],
  ['shallow', ['--depth=1'], [], /shallow clone, so new text .* check out with fetch-depth: 0/],
  ['treeless', ['--filter=tree:0'], [], /treeless clone, so new text .* check out without filter/],
  ['blobless', ['--filter=blob:none'], [], /lacks older contents .* check out without filter/],
])('in a %s checkout, new text on an old removal gets a finding or a notice', async (_, fetch, findings, notice) => {
  const { ci } = pullRequest({ 'CLAUDE.md': '# Shop\n\nCall `findUser()`.\n' }, await mockGitHub(), {
    start: { 'CLAUDE.md': '# Shop\n', 'lib/a.ts': 'export function findUser() {}\n' },
    later: { 'lib/a.ts': 'export const count = 1;\n' },
  });
  const run = await ci({ fetch });
  expect([annotated(run), run.stderr]).toEqual([findings, expect.stringMatching(notice)]);
});

test("a checkout with another owner is trusted in ci, and only inside the job's workspace", async () => {
  const { ci, repo } = pullRequest(RENAME, await mockGitHub());
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_NOSYSTEM: '1' };
  const run = await ci({ env, fetch: [] });
  expect(annotated(run)).toEqual(DEAD_RULE);
  const refusal = { status: 2, stderr: expect.stringContaining('dubious ownership') };
  expect(await repo.run(['--since', 'HEAD'], { cwd: run.cwd, env })).toMatchObject(refusal);
  expect(await ci({ env: { ...env, GITHUB_WORKSPACE: repo.cwd }, fetch: [] })).toMatchObject(refusal);
});

test('links and annotations point at the line, though the base has moved it', async () => {
  const github = await mockGitHub();
  const body = '# Shop\n\nOne.\n\nTwo.\n\nThree.\n';
  const { ci, repo } = pullRequest({ 'CLAUDE.md': `${body}\n@fault.md\n`, 'gone.md': null }, github, {
    start: { 'CLAUDE.md': body, 'gone.md': 'Soon gone.\n' },
    later: { 'CLAUDE.md': `@gone.md\n\n${body}` },
  });
  const run = await ci({ args: ['--sarif', 'out.sarif'] });
  const links = [...github.comments[0].body.matchAll(/blob\/(\w+)\/CLAUDE\.md\?plain=1#L(\d+)/g)];
  expect(links.map(([, commit, line]) => repo.git('show', `${commit}:CLAUDE.md`).split('\n')[line - 1])).toEqual([
    '@gone.md',
    '@fault.md',
  ]);
  expect(links[1][1]).toBe(repo.git('rev-parse', 'topic'));
  expect(annotated(run)).toContain('broken-import CLAUDE.md:9');
  // Code scanning takes the results for the commit that is checked out.
  expect(readFileSync(join(run.cwd, 'out.sarif'), 'utf8')).toContain('"startLine": 11');
});
