import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { batchesOf } from '../../src/cli/review/batches.ts';
import { fakeClaude, JUDGED_FALSE, pathOf } from '../support/fake-claude.ts';
import { isWindows, project } from '../support/project.ts';

const LOGS = { 'CLAUDE.md': 'Logs keep ten backups.\n\nBe brief.\n', 'log.py': 'backups = 5\n' };
const orders = (amount) => Array.from({ length: amount }, (_, at) => `- Mind point ${at}.\n`).join('');
/** Three batches. */
const LONG = { 'CLAUDE.md': orders(120) };
const UNFOUNDED = { ...JUDGED_FALSE, evidence: [{ file: 'log.py', quote: 'backups = 7' }] };
const valueAfter = ({ args }, flag) => args[args.indexOf(flag) + 1];

function setUp(committed, replies, others = {}) {
  const repo = project(others, { history: [committed] });
  const { env, calls } = fakeClaude(replies);
  const run = (...args) => repo.run(['review', '--run', ...args], { env });
  return { repo, env, calls, run, due: async () => (await repo.json(['review'])).summary.due };
}

test('a review says what it sends, keeps the verdicts for the audit, and has nothing to do the second time', async () => {
  const { repo, calls, run } = setUp(LOGS, [{ answers: [JUDGED_FALSE, { at: 1, verdict: 'no-claim' }] }]);
  const { status, stdout, stderr } = await run('--model', 'haiku');
  expect(status).toBe(0);
  expect(stderr).toMatch(/^memlint: Sending 2 passages to a model .* code .* limit is \$5\.\n/);
  expect(stdout).toBe(
    'A model reviewed 2 passages for $0.25: 1 false, 1 no-claim.\n' +
      'Commit .memlint-review.json, so that every audit guards the evidence.\n' +
      'See the 1 statement judged false: memlint audit\n',
  );
  expect((await repo.audit()).findings.map(({ rule }) => rule)).toEqual(['contradicted']);

  const [call] = calls();
  expect(call).toMatchObject({ cwd: repo.cwd, args: expect.arrayContaining(['--restricted', '--model=haiku']) });
  expect(JSON.parse(valueAfter(call, '--json-schema'))).toEqual((await repo.json(['review'])).answerSchema);
  // Windows allows 32,767 characters, and escaping at most doubles them.
  expect(call.args.join(' ').length).toBeLessThan(16_000);
  expect(existsSync(call.settingsFile)).toBe(false);

  const again = await repo.run(['review', '--run'], { env: pathOf() });
  expect(again).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('Nothing is due') });
});

test('--limit caps the total, and --format json gives a summary', async () => {
  const { calls, run } = setUp(LONG);
  const { status, stdout } = await run('--limit', '50', '--format', 'json');
  expect([status, calls().map(({ passages }) => passages.length)]).toEqual([0, [25, 25]]);
  expect(JSON.parse(stdout)).toEqual({
    schema: 1,
    reviewed: 50,
    skipped: 0,
    due: 70,
    verdicts: { true: 0, false: 0, unsure: 0, 'no-claim': 50 },
    judgedFalse: 0,
    costUsd: 0.5,
    budgetUsd: 5,
    stop: null,
  });
});

test('--since sends only what the change touches', async () => {
  const { calls, run } = setUp(LOGS, [], { 'CLAUDE.md': `${LOGS['CLAUDE.md']}\nBe kind.\n` });
  expect((await run('--since', 'HEAD')).stdout).not.toContain('still due');
  expect(calls().flatMap(({ passages }) => passages.map(({ text }) => text))).toEqual(['Be kind.']);
});

test('a file is split only if it is larger than a batch', () => {
  const passages = [...'aabbbcdddddd'].map((file) => ({ file }));
  expect(batchesOf(passages, 4).map((batch) => batch.map(({ file }) => file).join(''))).toEqual([
    'aa',
    'bbbc',
    'ddd',
    'ddd',
  ]);
});

describe('answers that do not hold', () => {
  test('are asked for once more, alone and with their reasons', async () => {
    const first = { answers: [UNFOUNDED, { at: 1, verdict: 'no-claim' }] };
    const { calls, run, due } = setUp(LOGS, [first, { answers: [JUDGED_FALSE] }]);
    expect([(await run()).status, await due()]).toEqual([0, 0]);
    expect(calls()[1].passages).toMatchObject([{ text: 'Logs keep ten backups.' }]);
    expect(calls()[1].prompt).toMatch(/"refused":.*backups = 7.*"reason":".*log\.py/);
  });

  test('stay due after that, like a passage that the model skips', async () => {
    const { calls, run } = setUp(LOGS, Array(5).fill({ answers: [UNFOUNDED] }));
    const { status, stdout, stderr } = await run();
    expect([status, calls().length]).toEqual([1, 2]);
    expect(stderr).toContain('Refused an answer about CLAUDE.md:1');
    expect(stdout).toContain('Go on with the 2 passages still due: memlint review --run\n');
  });

  test('end the run if two batches in a row have no others', async () => {
    const { calls, run } = setUp(LONG, Array(3).fill({ structured_output: { answers: [null, 3, { id: 'x' }] } }));
    expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining('2 batches in a row') });
    expect(calls()).toHaveLength(2);
  });
});

describe('personal memory', () => {
  const PERSONAL = { 'CLAUDE.local.md': 'Call me Sam.\n\n@mine.md\n', 'mine.md': 'Use my desk.\n' };

  test("has batches of its own, and is kept from the project's", async () => {
    const { repo, calls, run } = setUp(LOGS, [], PERSONAL);
    expect((await run()).status).toBe(0);
    const [shared, personal] = [undefined, true].map((is) =>
      calls().find(({ passages }) => passages.every(({ isPersonal }) => isPersonal === is)),
    );
    expect([shared.passages.length, personal.passages.length]).toEqual([2, 2]);
    expect(shared.prompt).not.toMatch(/Sam|desk|mine\.md|CLAUDE\.local/);
    expect(shared.settings.permissions.deny).toEqual(
      expect.arrayContaining(['Read(CLAUDE.local.md)', expect.stringMatching(/^Read\(\/\/.*\/proj\/mine\.md\)$/)]),
    );
    expect(personal.settings.permissions.deny).not.toContain('Read(CLAUDE.local.md)');
    expect(repo.read('.memlint-review.json')).not.toMatch(/mine|local/);
  });

  test("cannot reach the record through an answer about the project's passage", async () => {
    const repo = project(PERSONAL, { history: [LOGS] });
    const [{ id }] = (await repo.json(['review', 'CLAUDE.md'])).passages;
    const { env } = fakeClaude([{ answers: [{ id, verdict: 'unsure', reason: 'Ask Sam.' }] }]);
    expect((await repo.run(['review', 'CLAUDE.local.md', '--run'], { env })).status).toBe(1);
    expect(existsSync(repo.path('.memlint-review.json'))).toBe(false);
  });
});

describe('a run that stops keeps its batches, and the next goes on', () => {
  const failed = (fields) => ({ is_error: true, structured_output: null, ...fields });

  test.each([
    [failed({ api_error_status: 429, result: 'Slow down' }), 2, 'met a rate limit (Slow down). Try again later.'],
    [failed({ result: 'Not logged in · Please run /login' }), 2, 'Run claude auth login'],
    [failed({ api_error_status: 401, result: 'Invalid API key' }), 2, 'needs a login or an API key'],
    [failed({ subtype: 'error_max_budget_usd' }), 1, 'reached its spending limit of $5'],
    [failed({ errors: ['\x1b[2Jno such\nmodel'] }), 2, 'no such model'],
    [{ output: '\x1b[2J<html>' }, 2, 'ended with code 0 and gave no result'],
    [{ output: '{"type":"result","total_cost_usd":-1}' }, 2, 'gave no result'],
  ])('%j', async (reply, code, message) => {
    const { calls, run, due } = setUp(LONG, [{}, reply]);
    const { status, stderr } = await run();
    expect([status, calls().length, await due()]).toEqual([code, 2, 80]);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain('\x1b');
    expect([(await run()).status, calls().length, await due()]).toEqual([0, 4, 0]);
  });

  test('the spending limit holds across batches', async () => {
    const { calls, run } = setUp(LONG, [{}, { total_cost_usd: 0.4 }]);
    const { status, stdout } = await run('--max-budget-usd', '0.6');
    expect([status, ...calls().map((call) => valueAfter(call, '--max-budget-usd'))]).toEqual([1, '0.6', '0.35']);
    expect(stdout).toContain('40 passages still due: memlint review --run --max-budget-usd 0.6\n');
  });

  test('answers in the turn that spends the budget are kept', async () => {
    const repo = project({}, { history: [LOGS] });
    const answers = (await repo.json(['review'])).passages.map(({ id }) => ({ id, verdict: 'no-claim' }));
    const events = [
      { type: 'assistant', message: { content: [{ name: 'StructuredOutput', input: { answers } }] } },
      { type: 'result', is_error: true, subtype: 'error_max_budget_usd', total_cost_usd: 6 },
    ];
    const { env } = fakeClaude([{ output: events.map((event) => JSON.stringify(event)).join('\n') }]);
    expect(await repo.json(['review', '--run'], { env })).toMatchObject({ reviewed: 2, costUsd: 6, stop: null });
  });

  test.skipIf(isWindows)('Ctrl-C ends the client too', { timeout: 30_000 }, async () => {
    const { repo, env, calls, due } = setUp(LONG, [{}, { signal: 'SIGINT' }]);
    const { status, stderr } = await repo.spawn(['review', '--run'], { env });
    expect([status, await due()]).toEqual([130, 80]);
    expect(stderr).toContain('The review was interrupted.');
    const { pid, settingsFile } = calls()[1];
    expect(() => process.kill(pid, 0)).toThrow('ESRCH');
    expect(existsSync(settingsFile)).toBe(false);
  });
});

test.each([
  [['--run', '--max-budget-usd', '0'], 'above 0'],
  [['--run', '--max-budget-usd', '$2'], 'such as 2.50'],
  [['--model', 'haiku'], '--model goes with --run'],
  [['--run', '--answers', '-'], 'two jobs'],
])('%j is refused, and starts nothing', async (args, message) => {
  const { repo, env, calls } = setUp(LOGS);
  const { status, stderr } = await repo.run(['review', ...args], { env });
  expect([status, stderr, calls()]).toEqual([2, expect.stringContaining(message), []]);
});

test('a damaged record starts nothing', async () => {
  const { calls, run } = setUp(LOGS, [], { '.memlint-review.json': '<<<<<<< HEAD\n' });
  expect([(await run()).status, calls()]).toEqual([2, []]);
});
