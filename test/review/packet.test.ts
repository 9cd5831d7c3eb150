// What `memlint review` says is due.
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { scoped } from '../support/project.ts';
import { reviewable } from '../support/reviewed.ts';
import { githubToken } from '../support/tokens.ts';

const FILES = {
  '.claude/rules/api.md': scoped('src/**', 'Retry three times.\n'),
  'CLAUDE.md': '# Shop\n\n## Logs\n\nLogs keep five backups.\n\nMail is in `src/mail.py`.\n',
  'src/log.py': 'backups = 5\n',
  'src/mail.py': 'port = 25\n',
};
const TRUE = {
  about: 'backups',
  verdict: 'true',
  says: 'five backups',
  evidence: [{ file: 'src/log.py', quote: 'backups = 5' }],
};
const places = (passages) => passages.map(({ file, line }) => `${file}:${line}`);

test('the packet holds the task, with what loads at launch first', async () => {
  const repo = reviewable(FILES);
  const { schema, instructions, answerSchema, passages, files } = await repo.json(['review'], {
    cwd: repo.path('src'),
  });
  expect([schema, places(passages)]).toEqual([1, ['CLAUDE.md:5', 'CLAUDE.md:7', '.claude/rules/api.md:5']]);
  expect(passages[1]).toMatchObject({
    text: 'Mail is in `src/mail.py`.',
    headings: ['Shop', 'Logs'],
    files: ['src/mail.py'],
  });
  expect(files.map(({ loads }) => loads)).toEqual(['at launch', 'with src/**']);
  for (const field of answerSchema.properties.answers.items.properties.evidence.items.anyOf.flatMap(
    ({ required }) => required,
  ))
    expect(instructions).toContain(`"${field}"`);
  const isValid = new Ajv().compile(answerSchema);
  expect(
    [
      { id: 'a', ...TRUE },
      { id: 'a', verdict: 'maybe' },
    ].map((answer) => isValid({ answers: [answer] })),
  ).toEqual([true, false]);
});

test('alone, it counts by file and says what to run, and it writes nothing', async () => {
  const repo = reviewable(FILES);
  await repo.settle(TRUE);
  const { stdout, status } = await repo.run(['review']);
  expect(stdout).toMatch(
    /1 +1 {2}CLAUDE.md\n +0 +1 {2}.claude\/rules\/api.md\n\n1 of 3 passages answered, 2 due.\n.*memlint review --run\n/,
  );
  expect([status, repo.git('status', '--short')]).toEqual([0, '']);
});

test('paths and --limit narrow it', async () => {
  const repo = reviewable(FILES);
  expect(places(await repo.due('.claude'))).toEqual(['.claude/rules/api.md:5']);
  expect(await repo.json(['review', '--limit', '1'])).toMatchObject({ summary: { due: 3 }, passages: [{ line: 5 }] });
});

test('a passage whose pin broke is due, with the old and the new code', async () => {
  const repo = reviewable(FILES);
  await repo.settle(TRUE);
  repo.write({ 'src/log.py': 'import os\nbackups = 7\n' });
  expect((await repo.due())[0].changed).toMatchObject([
    {
      verdict: 'true',
      says: 'five backups',
      pins: [{ path: 'src/log.py', line: 2, quote: 'backups = 5', now: 'backups = 7' }],
    },
  ]);
});

test.each([
  ['a new passage', { 'CLAUDE.md': `${FILES['CLAUDE.md']}\nUse tabs.\n` }, ['CLAUDE.md:9']],
  ['a re-wrapped one', { 'CLAUDE.md': FILES['CLAUDE.md'].replace('is in', 'is\nin') }, []],
  ['a broken pin', { 'src/log.py': 'backups = 7\n' }, ['CLAUDE.md:5']],
  ['an edit beside a pin', { 'src/log.py': 'backups = 5\na = 1\n' }, []],
  ['a file that an unanswered passage names', { 'src/mail.py': 'port = 26\n' }, ['CLAUDE.md:7']],
  ['the loss of such a file', { 'src/mail.py': null }, ['CLAUDE.md:7']],
])('--staged and --since narrow it to what a change touches: %s', async (_, change, touched) => {
  const repo = reviewable(FILES);
  await repo.settle(TRUE);
  repo.write(change);
  expect([await repo.due('--staged'), await repo.due('--since', 'HEAD')].map(places)).toEqual([[], touched]);
  repo.git('add', '-A');
  expect(places(await repo.due('--staged'))).toEqual(touched);
  repo.commit();
  expect(places(await repo.due('--since', 'HEAD~'))).toEqual(touched);
});

test('the same words are one passage in a copy, and two under other headings or in another folder', async () => {
  const same = 'It keeps five backups.\n';
  const text = `# Log\n\n${same}\n# Mail\n\n${same}`;
  const repo = reviewable({ ...FILES, '.claude/rules/api.md': text, 'CLAUDE.md': text, 'web/CLAUDE.md': text });
  const due = await repo.due();
  expect(places(due)).toEqual(['CLAUDE.md:3', 'CLAUDE.md:7', 'web/CLAUDE.md:3', 'web/CLAUDE.md:7']);
  await repo.settle({ ...TRUE, id: due[1].id, verdict: 'false' });
  expect(places(await repo.found('contradicted'))).toEqual(['.claude/rules/api.md:7', 'CLAUDE.md:7']);
});

test('it holds no credential, and no file that the configuration ignores', async () => {
  const repo = reviewable({
    ...FILES,
    'CLAUDE.md': `# ${githubToken()}\n\nUse ${githubToken()}:\n\n- now\n`,
    '.memlint.yaml': 'ignore: [.claude/rules]\n',
  });
  const packet = await repo.json(['review']);
  expect(places(packet.passages)).toEqual(['CLAUDE.md:3', 'CLAUDE.md:5']);
  expect(JSON.stringify(packet)).not.toContain(githubToken());
});
