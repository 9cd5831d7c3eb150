import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fakeClaude, JUDGED_FALSE, pathOf } from '../support/fake-claude.ts';
import { mockGitHub } from '../support/mock-github.ts';
import { isWindows, REPOSITORY } from '../support/project.ts';
import { BASE, pullRequest, RENAME, TOKEN } from '../support/pull-request.ts';
import { runAsProcess } from '../support/run.ts';

const START = { ...BASE, 'CLAUDE.md': 'Be brief.\n', 'log.py': 'backups = 5\n' };
const CLAIM = { 'CLAUDE.md': 'Be brief.\n\nLogs keep ten backups.\n' };
const OWN = { id: 1 };

async function setUp(change, replies, start = START) {
  const github = await mockGitHub();
  const { ci, commits } = pullRequest(change, github, { start });
  const claude = fakeClaude(replies);
  const review = ({ from = OWN, args = [], env, ...how } = {}) => {
    const [base, head] = [
      { sha: commits.base(), repo: OWN },
      { sha: commits.head(), repo: from },
    ];
    const data = { pull_request: { number: 7, base, head } };
    return ci({ data, args: ['--review=true', ...args], env: { ...claude.env, ...env }, ...how });
  };
  return { github, review, calls: claude.calls };
}

test.each(['merge', 'head'])('a false statement in the change reaches the one comment (%s)', async (checkout) => {
  const { github, review, calls } = await setUp(CLAIM, [{ answers: [JUDGED_FALSE] }]);
  const env = { GH_TOKEN: 'other', ACTIONS_RUNTIME_TOKEN: 'other', COPY: `token ${TOKEN}`, ANTHROPIC_API_KEY: 'key' };
  const { status, output } = await review({ checkout, env, args: ['--review-model=haiku', '--review-budget-usd=2'] });
  expect([status, github.comments.length]).toEqual([0, 1]);
  expect(output()).toContain('warnings=1');
  const [{ body }] = github.comments;
  expect(body).toMatch(/`contradicted` in \[`CLAUDE\.md:3`\]/);
  expect(readFileSync(join(REPOSITORY, 'docs/github-action.md'), 'utf8')).toContain(
    body.match(/^> Note: A model.*/m)[0],
  );

  const [call, ...others] = calls();
  expect([call.passages.map(({ text }) => text), others]).toEqual([['Logs keep ten backups.'], []]);
  expect(call.args.join(' ')).toContain('--max-budget-usd 2 --model=haiku');
  expect(Object.keys(env).filter((name) => name in call.env)).toEqual(['ANTHROPIC_API_KEY']);
  expect(JSON.stringify(call)).not.toContain(TOKEN);
});

test('a review that finds nothing opens no comment, and the summary tells of it', async () => {
  const { github, review } = await setUp(CLAIM);
  const { summary } = await review({ args: ['--review-model=', '--review-budget-usd='] });
  expect([summary(), github.comments]).toEqual([expect.stringContaining('A model reviewed 1 passage'), []]);
});

test.each([
  ['it is off', { args: ['--review=false'] }, 'no new problems'],
  ['it is a fork', { from: { id: 2 } }, 'never runs for a fork'],
  ['the fork is deleted', { from: null }, 'never runs for a fork'],
  ['the event is pull_request_target', { event: 'pull_request_target' }, 'never runs under'],
  ['another commit is checked out', { checkout: 'base' }, 'needs all files of the pull request'],
  ['the checkout is sparse', { sparse: ['server'] }, 'needs all files of the pull request'],
  ['it is a merge group', { event: 'merge_group', data: undefined }, 'no new problems'],
])('no model starts if %s', async (_, how, note) => {
  const { review, calls } = await setUp(CLAIM);
  const { status, summary } = await review(how);
  expect([status, summary(), calls()]).toEqual([0, expect.stringContaining(note), []]);
});

test("no model starts in the workflow_run that follows a fork's run", async () => {
  const github = await mockGitHub();
  const { ci, commits } = pullRequest(CLAIM, github, { start: START });
  const head = { sha: commits.head(), ref: 'topic', label: 'guest:topic', repo: { id: 2 } };
  github.pulls.push({ number: 7, state: 'open', base: { sha: commits.base(), repo: OWN }, head });
  const first = { event: 'pull_request', head_branch: 'topic', head_repository: { id: 2, owner: { login: 'guest' } } };
  const { env, calls } = fakeClaude();
  const data = { repository: OWN, workflow_run: first };
  const { summary } = await ci({ event: 'workflow_run', checkout: 'head', data, env, args: ['--review=true'] });
  expect([summary(), calls()]).toEqual([expect.stringContaining('never runs under'), []]);
});

test('no model starts for a change that touches no passage', async () => {
  const { review, calls } = await setUp({ 'other.txt': 'a\n' });
  expect([(await review()).summary(), calls()]).toEqual([expect.stringContaining('no passage to review'), []]);
});

test.each([
  ['no client', undefined, 'The review failed (there is no claude'],
  ['no key', { is_error: true, structured_output: null, result: 'Please run /login @everyone' }, '`@everyone`'],
  ['garbage', { output: 'oops' }, 'gave no result'],
])('with %s, the audit is still reported', async (_, reply, note) => {
  const { github, review } = await setUp({ ...CLAIM, ...RENAME }, [reply]);
  expect((await review({ env: reply ? {} : pathOf() })).status).toBe(1);
  expect(github.comments[0].body).toContain('`dead-glob`');
  expect(github.comments[0].body).toContain(note);
});

test.skipIf(isWindows)('a run that is cancelled writes no comment', { timeout: 30_000 }, async () => {
  const { github, review } = await setUp({ ...CLAIM, ...RENAME }, [{ signal: 'SIGTERM' }]);
  expect([(await review({ runner: runAsProcess })).status, github.comments]).toEqual([2, []]);
});
