// What breaks a pin, and what it follows.
import { expect, test } from 'vitest';
import { RECORD, reviewable } from '../support/reviewed.ts';

const MEMORY = { 'CLAUDE.md': 'Logs keep five backups.\n' };
const FILLER = Array.from({ length: 20 }, (_, at) => `other_${at} = ${at}\n`).join('');
const LOG = `${FILLER}backups = 5\n`;
const QUOTE = { file: 'src/log.py', quote: 'backups = 5' };
const TWO = (a, b) => `class Log:\n    backups = ${a}\n\nclass Mail:\n    backups = ${b}\n`;
const log = (text) => ({ 'src/log.py': text });

async function causesAfter(files, pin, change) {
  const repo = reviewable({ ...MEMORY, ...files });
  await repo.settle({ verdict: 'true', evidence: [pin] });
  expect(await repo.due()).toEqual([]);
  repo.write(change);
  repo.git('add', '-A');
  const staged = await repo.found('evidence-changed', { staged: true });
  repo.commit();
  const committed = await repo.found('evidence-changed');
  expect([committed.length, (await repo.due()).length]).toEqual([staged.length, staged.length]);
  return staged.map(({ cause }) => cause);
}

test.each([
  [
    'another value',
    log(LOG),
    QUOTE,
    log(LOG.replace('s = 5', 's = 50')),
    'src/log.py:21 had "backups = 5", and now has "backups = 50"',
  ],
  ['a comment', log(LOG), QUOTE, log(LOG.replace('backups', '# backups')), 'no longer has it'],
  ['a deleted file', log(LOG), QUOTE, log(null), 'is gone'],
  ['an emptied file', log(LOG), QUOTE, log(''), 'no longer has it'],
  ['a change of one twin', log(TWO(5, 5)), QUOTE, log(TWO(7, 5)), 'now has "backups = 7"'],
  ['a twin that comes with the change', log(TWO(5, 2)), QUOTE, log(TWO(3, 5)), 'now has "backups = 3"'],
  ["its owner's change", log(TWO(5, 5)), { ...QUOTE, after: 'class Log' }, log(TWO(7, 5)), 'after "class Log"'],
  ['a copy in a new file', log(LOG), QUOTE, { ...log('backups = 7\n'), 'src/b.py': 'backups = 5\n' }, 'backups = 7'],
  ['a twin that another file had', { ...log(LOG), 'b.py': 'backups = 5\n' }, QUOTE, log(FILLER), 'no longer'],
  ['a move into a test', log(LOG), QUOTE, { ...log(FILLER), 'tests/b.py': 'backups = 5\n' }, 'no longer'],
  ['a new entry', log(LOG), { folder: 'src' }, { 'src/web/a.py': '' }, 'src gained web/'],
  ['a lost entry', { ...log(LOG), 'src/a.py': '' }, { folder: 'src' }, log(null), 'src lost log.py'],
  [
    'a first use',
    log(LOG),
    { in: '.', count: 'import requests', times: 0 },
    { 'a.py': 'import  requests\n' },
    'a.py:1 now has',
  ],
  [
    'a count in a file',
    log(LOG),
    { in: 'src/log.py', count: 'backups', times: 1 },
    log(TWO(1, 2)),
    'now has it 2 times',
  ],
  [
    'a count in a folder',
    log(TWO(1, 2)),
    { in: 'src', count: 'class', times: 2 },
    { 'src/a.py': 'class A: pass' },
    '3 times',
  ],
  [
    'the loss of the block of an absence',
    log(TWO(1, 2)),
    { in: 'src/log.py', count: 'send', times: 0, after: 'class Mail' },
    log(LOG),
    'block',
  ],
  ['a new name', log(LOG), { path: 'src/log.py', exists: true }, { ...log(null), 'src/a.py': LOG }, 'is gone'],
  ['a path that comes', log(LOG), { path: 'src/a.py', exists: false }, { 'src/a.py': '' }, 'was not there, and is now'],
])('%s breaks a pin', async (_, files, pin, change, cause) => {
  expect(await causesAfter(files, pin, change)).toEqual([expect.stringContaining(cause)]);
});

test.each([
  ['a formatter', log(LOG), QUOTE, log('\r\nbackups=5  # five\r\n')],
  [
    'a rename, with a twin elsewhere',
    { ...log(LOG), 'b.py': 'backups = 5\n' },
    QUOTE,
    { ...log(null), 'lib/logs.py': LOG },
  ],
  [
    'a move to another file',
    log(LOG),
    QUOTE,
    { ...log(`${FILLER}from config import backups\n`), 'config.py': 'backups = 5\n' },
  ],
  ['a move into a class', log(LOG), QUOTE, log(TWO(5, 2))],
  ["another owner's change", log(TWO(5, 5)), { ...QUOTE, after: 'class Log' }, log(TWO(5, 7))],
  ['a renamed folder', log(LOG), { folder: 'src' }, { src: null, 'lib/log.py': LOG }],
  ['entries of another kind', log(LOG), { folder: 'src', ending: '.py' }, { 'src/a.md': '', 'src/.a.py': '' }],
  [
    'a use in a comment, a document or another folder',
    log(LOG),
    { in: 'src', count: 'requests', times: 0 },
    { 'src/a.py': '# requests', 'src/a.md': 'requests', 'a.py': 'requests' },
  ],
  ['a move under the same name', log(LOG), { path: 'src/log.py', exists: true }, { ...log(null), 'lib/log.py': LOG }],
])('a pin survives %s', async (_, files, pin, change) => {
  expect(await causesAfter(files, pin, change)).toEqual([]);
});

test('code is not followed out of a file that the passage names', async () => {
  const files = { 'CLAUDE.md': 'log.py sets five backups.\n', ...log(LOG) };
  expect(await causesAfter(files, QUOTE, { ...log(FILLER), 'config.py': 'backups = 5\n' })).toHaveLength(1);
});

test('the next write stores where a pin and its passage went', async () => {
  const repo = reviewable({ ...MEMORY, ...log(LOG) });
  await repo.settle({ verdict: 'true', evidence: [QUOTE] });
  repo.write({ 'CLAUDE.md': '', '.claude/rules/logs.md': MEMORY['CLAUDE.md'], ...log(null), 'lib/logs.py': LOG });
  repo.commit();
  await repo.answer();
  expect(repo.entries()).toMatchObject([{ file: '.claude/rules/logs.md', evidence: [{ file: 'lib/logs.py' }] }]);
});

test('an answer about all of a folder lapses when most of it has changed, and that is no finding', async () => {
  const routes = (names, text) => Object.fromEntries([...names].map((name) => [`routes/${name}.py`, name + text]));
  const repo = reviewable({ ...MEMORY, ...routes('abcd', '1') });
  await repo.settle({ verdict: 'true', evidence: [{ covers: 'routes' }] });
  repo.write(routes('ab', '2'));
  expect(await repo.due()).toEqual([]);
  repo.write(routes('c', '2'));
  expect(await repo.due()).toMatchObject([{ changed: [{ pins: [{ state: 'lapsed' }] }] }]);
  expect(await repo.found('evidence-changed')).toEqual([]);
});

test('--staged gives the quick answer for an edit beside a pin, and not for one that breaks it', async () => {
  const repo = reviewable({ ...MEMORY, ...log(LOG), 'src/a.py': 'a = 1\n' });
  await repo.settle({ verdict: 'true', evidence: [QUOTE, { in: 'src', count: 'import requests', times: 0 }] });
  const staged = async (files) => {
    repo.git('reset', '-q', '--hard');
    await repo.spawn(['--staged']);
    repo.write(files);
    repo.git('add', '-A');
    return (await repo.spawn(['--staged'])).stdout;
  };
  expect(await staged({ ...log(`${LOG}more = 1\n`), 'src/a.py': 'import os\n' })).toContain('does not affect memory');
  expect(await staged(log('backups = 6\n'))).toContain('evidence-changed');
  expect(await staged({ 'src/a.py': 'import requests\n' })).toContain('evidence-changed');
});

test('a comparison reports only the pins that its change breaks', async () => {
  const repo = reviewable({ ...MEMORY, ...log(LOG) });
  await repo.settle({ verdict: 'true', evidence: [QUOTE, { file: 'src/log.py', quote: 'other_3' }] });
  repo.write(log(FILLER));
  repo.commit();
  repo.write(log(`${FILLER}more = 1\n`));
  expect(await repo.found('evidence-changed', { since: 'HEAD' })).toEqual([]);
  repo.write(log(''));
  expect(await repo.found('evidence-changed', { since: 'HEAD' })).toHaveLength(1);
});

test('a pin outside a sparse checkout still holds', async () => {
  const repo = reviewable({ ...MEMORY, ...log(LOG), 'web/a.js': '' });
  await repo.settle({ verdict: 'true', evidence: [QUOTE] });
  repo.git('sparse-checkout', 'set', 'web');
  expect([await repo.due(), await repo.found('evidence-changed')]).toEqual([[], []]);
  expect(repo.read(RECORD)).toContain('backups = 5');
});

test('code that moved to another file and changes there is shown there', async () => {
  const repo = reviewable({ ...MEMORY, ...log(LOG), 'src/b.py': 'b = 1\n' });
  await repo.settle({ verdict: 'true', evidence: [QUOTE] });
  repo.write({ ...log(FILLER), 'src/b.py': 'b = 1\nbackups = 5\n' });
  repo.commit();
  expect(await repo.found('evidence-changed')).toEqual([]);
  repo.write({ 'src/b.py': 'b = 1\nbackups = 7\n' });
  repo.git('add', '-A');
  expect(await repo.found('evidence-changed', { staged: true })).toMatchObject([
    { cause: 'src/b.py:2 had "backups = 5", and now has "backups = 7"', evidence: { brokenIn: null } },
  ]);
});

test('a change that breaks one more pin is reported, and one that mends a pin is not', async () => {
  const repo = reviewable({ ...MEMORY, ...log('backups = 5\nsize = 9\n') });
  await repo.settle({ verdict: 'true', evidence: [QUOTE, { ...QUOTE, quote: 'size = 9' }] });
  const reported = [];
  for (const text of ['backups = 6\nsize = 9\n', 'backups = 6\nsize = 8\n', 'backups = 5\nsize = 8\n']) {
    repo.write(log(text));
    repo.git('add', '-A');
    reported.push((await repo.found('evidence-changed', { staged: true })).length);
    repo.commit();
  }
  expect(reported).toEqual([1, 1, 0]);
});

test('a twin that stayed is not shown as the new code', async () => {
  const repo = reviewable({ ...MEMORY, ...log(TWO(5, 5)) });
  await repo.settle({ verdict: 'true', evidence: [QUOTE] });
  repo.write(log('class Log:\n    backups = 5\n'));
  repo.commit();
  expect(await repo.found('evidence-changed')).toMatchObject([
    { cause: 'src/log.py had "backups = 5", and now has it less often' },
  ]);
});
