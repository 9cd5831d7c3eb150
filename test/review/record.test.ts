import { expect, test } from 'vitest';
import { isWindows } from '../support/project.ts';
import { RECORD, reviewable } from '../support/reviewed.ts';
import { githubToken } from '../support/tokens.ts';

const FILES = {
  'CLAUDE.md': 'Logs keep ten backups.\n\nBe brief.\n',
  'log.py': 'backups = 5\n',
  '.gitignore': 'local.py\n',
};
const QUOTE = { file: 'log.py', quote: 'backups = 5' };
const FALSE = { about: 'Logs', verdict: 'false', says: 'ten', correction: 'five', evidence: [QUOTE] };
const BRIEF = { about: 'brief', verdict: 'no-claim' };
const recordOf = (...answers) => JSON.stringify({ version: 1, answers });

test('a record of version 1 opens whole', async () => {
  const stored = `{"version":1,"answers":[
{"id":"fdb2a5c6ef","file":"CLAUDE.md","place":"0000","verdict":"false","says":"ten","correction":"five","reason":"It is five.","evidence":[{"file":"log.py","quote":"backups = 5","under":"","follow":true},{"file":"web/a.py","quote":"port = 80","under":"1xdm16x"},{"in":"","count":"requests","times":0},{"folder":"web","names":["a.py"]},{"path":"log.py","exists":true},{"covers":"web","sample":"b38c"}]}
]}
`;
  const web = (a, b) => ({ 'web/a.py': `class Web(Base):\n    port = ${a}\nclass Mail:\n    port = ${b}\n` });
  const repo = reviewable({ ...FILES, ...web(80, 25), [RECORD]: stored });
  expect(await repo.found('contradicted')).toMatchObject([
    { value: 'ten', notes: [expect.stringContaining('It is five')] },
  ]);
  repo.write(web(25, 80));
  expect(await repo.found('evidence-changed')).toHaveLength(1);
});

test('it has one sorted entry a line, and stays the same when lines move', async () => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE, BRIEF);
  const lines = repo.read(RECORD).split('\n').slice(1, -2);
  expect([lines.length, lines]).toEqual([2, lines.toSorted()]);
  repo.write({ 'CLAUDE.md': `\n\n${FILES['CLAUDE.md']}`, 'log.py': `\n\n${FILES['log.py']}` });
  await repo.answer(BRIEF, FALSE);
  expect(repo.git('diff', '--', RECORD)).toBe('');
});

test('two branches that answer other passages merge', async () => {
  const names = Array.from({ length: 40 }, (_, at) => `Order ${at}.`);
  const repo = reviewable({ 'CLAUDE.md': names.join('\n\n') });
  const byId = (await repo.due())
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map(({ text }) => ({ about: text, verdict: 'no-claim' }));
  await repo.settle(...byId.filter((_, at) => at !== 10 && at !== 39));
  repo.git('checkout', '-qb', 'other');
  await repo.settle(byId[10]);
  repo.git('checkout', '-q', '-');
  await repo.settle(byId[39]);
  repo.git('merge', '-q', '--no-edit', 'other');
  expect(await repo.due()).toEqual([]);
});

test('entries of passages that are gone are dropped, but not those of a file that only this machine leaves out', async () => {
  const repo = reviewable({ ...FILES, 'web/CLAUDE.md': 'Use hooks.\n' });
  await repo.settle(FALSE, BRIEF, { about: 'hooks', verdict: 'no-claim' });
  repo.write({ 'CLAUDE.md': 'Be brief.\n', '~/.claude/settings.json': '{"claudeMdExcludes":["**/web/CLAUDE.md"]}' });
  await repo.answer();
  expect(
    repo
      .entries()
      .map(({ file, verdict }) => `${file} ${verdict}`)
      .sort(),
  ).toEqual(['CLAUDE.md no-claim', 'web/CLAUDE.md no-claim']);
  repo.write({ web: null });
  await repo.answer();
  expect(repo.entries()).toHaveLength(1);
});

test.each([
  ['{"version":1,"answers":[', 'is not valid JSON'],
  ['', 'is not valid JSON'],
  ['<<<<<<< ours\n{}\n=======\n{}\n>>>>>>> theirs\n', 'merge conflict'],
  ['[]', 'is no review record'],
  [recordOf({ id: 1 }), 'entry 1 is no answer'],
  ['{"version":2}', 'needs a newer memlint'],
])('the record %j is a clear error, and stays as it is', async (text, cause) => {
  const repo = reviewable({ ...FILES, [RECORD]: text, 'answers.json': '{"answers":[]}' });
  for (const args of [['audit'], ['review'], ['review', '--answers', 'answers.json']]) {
    const { status, stderr } = await repo.run(args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(new RegExp(`${RECORD}.*${cause}`))]);
  }
  expect(repo.read(RECORD)).toBe(text);
});

test('the commit that mends a record passes', async () => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE);
  const good = repo.read(RECORD);
  repo.write({ [RECORD]: '{' });
  repo.commit();
  repo.write({ [RECORD]: good });
  repo.git('add', '-A');
  expect((await repo.run(['--staged'])).status).toBe(0);
});

test.skipIf(isWindows)('a record that is a link is neither read nor written', async () => {
  const repo = reviewable({ ...FILES, [RECORD]: { symlink: '../elsewhere.json' }, 'answers.json': '{"answers":[]}' });
  expect(await repo.run(['review', '--answers', 'answers.json'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it is a link'),
  });
});

test('no report replaces it', async () => {
  expect((await reviewable(FILES).run(['--output', RECORD])).status).toBe(2);
});

test('a forged record shows no private file or credential, and writes no import', async () => {
  const repo = reviewable({ ...FILES, 'prod.env': 'KEY=private\n', 'keys.py': `token = "${githubToken()}"\n` });
  await repo.settle(FALSE);
  const [entry] = repo.entries();
  const spying = ['local.py', '../home/a.py', 'prod.env', 'CLAUDE.local.md', '.git/config'].map((file) => ({
    file,
    quote: 'KEY=privat',
  }));
  repo.write({
    ...Object.fromEntries(['local.py', '~/a.py', 'CLAUDE.local.md'].map((path) => [path, 'KEY=private\n'])),
    [RECORD]: recordOf(
      { ...entry, correction: '@~/.ssh/id_rsa', reason: `\x1b[2J ${githubToken()}` },
      { ...entry, says: 'not there' },
      ...[...spying, { file: 'keys.py', quote: 'token = "x"' }].map((pin) => ({
        ...entry,
        says: 'Logs',
        evidence: [pin],
      })),
    ),
  });
  for (const args of [
    ['--verbose'],
    ['--format', 'json'],
    ['review', 'CLAUDE.md', '--format', 'json'],
    ['--fix', '--unsafe-fixes'],
  ]) {
    const { stdout, status } = await repo.run(args);
    expect([status, ['KEY=private', githubToken(), '\x1b[2J'].filter((text) => stdout.includes(text))]).toEqual([
      0,
      [],
    ]);
  }
  expect([await repo.found('contradicted'), repo.read('CLAUDE.md')]).toMatchObject([
    [{ value: 'ten' }],
    FILES['CLAUDE.md'],
  ]);
});

test('a new record that git ignores is pointed out, once', async () => {
  const [plain, ignoring] = [reviewable(FILES), reviewable({ ...FILES, '.gitignore': '*.json\n' })];
  const told = [await plain.answer(FALSE), await ignoring.answer(FALSE), await ignoring.answer(BRIEF)];
  expect(told.map(({ stderr }) => stderr)).toEqual(['', expect.stringContaining(`git add --force ${RECORD}`), '']);
  expect(await ignoring.found('contradicted')).toHaveLength(1);
});
