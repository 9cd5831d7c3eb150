// What `review --answers` keeps, what it refuses, and what an audit then says.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isWindows, scoped } from '../support/project.ts';
import { RECORD, reviewable } from '../support/reviewed.ts';
import { githubToken, randomText } from '../support/tokens.ts';

const FILES = {
  'CLAUDE.md': '# Shop\n\nLogs keep ten\nbackups of 2 MB.\n\nBe brief.\n',
  'src/log.py': 'backups = 5\nsize = 1\n# old = 10\n',
  '.gitignore': 'local/\nCLAUDE.local.md\n',
};
const QUOTE = { file: 'src/log.py', quote: 'backups = 5' };
const FALSE = { about: 'Logs', verdict: 'false', says: 'ten backups', correction: 'five backups', evidence: [QUOTE] };
const SIZE = { ...FALSE, says: '2 MB', correction: '1 MB', evidence: [{ file: 'src/log.py', quote: 'size = 1' }] };
const TRUE = { about: 'Logs', verdict: 'true', evidence: [QUOTE] };
const citing = (...evidence) => ({ ...FALSE, evidence });
const verdictsIn = (repo) =>
  repo
    .entries()
    .map(({ verdict, says }) => `${verdict} ${says}`)
    .sort();

test('a false statement is a warning with its evidence, and its correction an unsafe fix', async () => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE, SIZE);
  expect((await repo.found('contradicted'))[0]).toMatchObject({
    severity: 'warning',
    line: 3,
    column: 11,
    value: 'ten backups',
    message: expect.stringContaining('a model'),
    cause: 'src/log.py:1 has "backups = 5"',
  });
  await repo.run(['--fix']);
  expect(repo.read('CLAUDE.md')).toBe(FILES['CLAUDE.md']);
  await repo.run(['--fix', '--unsafe-fixes']);
  expect(repo.read('CLAUDE.md')).toBe('# Shop\n\nLogs keep five backups of 1 MB.\n\nBe brief.\n');
  expect(await repo.found('contradicted')).toEqual([]);
});

test('it follows its words, ends with its evidence, and can be suppressed or put in the baseline', async () => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE);
  await repo.run(['--write-baseline']);
  repo.write({ 'CLAUDE.md': '# Other\n\n- Logs keep ten backups of 2 MB.\n' });
  expect(await repo.found('contradicted')).toEqual([]);
  repo.write({ '.memlint-baseline.json': null });
  expect(await repo.found('contradicted')).toMatchObject([{ line: 3 }]);
  repo.write({ 'CLAUDE.md': '<!-- memlint-disable-next-line contradicted -->\nLogs keep ten backups of 2 MB.\n' });
  expect((await repo.audit()).findings).toEqual([]);
  repo.write({ ...FILES, 'src/log.py': 'backups = 10\n' });
  expect((await repo.audit()).findings).toMatchObject([{ rule: 'evidence-changed', severity: 'info' }]);
});

test('what a rule proves is not reported twice', async () => {
  const repo = reviewable({ ...FILES, 'CLAUDE.md': 'See `src/old.py`.\n', 'src/old.py': 'a = 1\n' });
  repo.write({ 'src/old.py': null });
  repo.commit();
  await repo.settle({ verdict: 'false', says: 'src/old.py', evidence: [{ path: 'src/old.py', exists: false }] });
  expect((await repo.audit()).findings.map(({ rule }) => rule)).toEqual(['stale-path']);
});

test.each([
  ['an unknown id', { ...FALSE, id: 'nope' }, 'no passage has this id'],
  ['an unknown verdict', { ...FALSE, verdict: 'maybe' }, 'verdict:'],
  ['words that are not there', { ...FALSE, says: 'nine backups' }, 'is not in the passage'],
  ['no words', { ...FALSE, says: null }, 'needs "says"'],
  ['a correction that changes nothing', { ...FALSE, correction: 'ten backups' }, 'is the same'],
  ['a correction with an import', { ...FALSE, correction: 'five @~/.ssh/id_rsa' }, 'changes what Claude Code loads'],
  ['a correction with hidden text', { ...FALSE, correction: 'five\u202e' }, 'invisible'],
  ['no evidence', citing(), 'needs evidence'],
  ['a true verdict without evidence', { ...TRUE, evidence: undefined }, 'needs evidence'],
  ['only a lapsing pin', citing({ covers: 'src' }), 'needs evidence'],
  ['a pin of no kind', citing({ file: 'src/log.py' }), 'one of the fields'],
  ['an invented quote', citing({ ...QUOTE, quote: 'backups = 6' }), 'line 1 has: backups = 5'],
  ['a quote of a comment', citing({ ...QUOTE, quote: 'old = 10' }), 'only in a comment'],
  ['a quote before its owner', citing({ ...QUOTE, after: 'size' }), 'does not follow'],
  ['the passage itself', citing({ file: 'CLAUDE.md', quote: 'Logs keep' }), 'itself'],
  ['a wrong folder', citing({ ...QUOTE, file: 'log.py' }), 'as in src/log.py'],
  ['a file outside', citing({ ...QUOTE, file: '../a.py' }), 'outside the project'],
  ['an ignored file', citing({ ...QUOTE, file: 'local/a.py' }), 'no tracked file'],
  ['an untracked file', citing({ ...QUOTE, file: 'src/new.py' }), 'no tracked file'],
  ['a personal file', citing({ ...QUOTE, file: 'CLAUDE.local.md' }), 'no tracked file'],
  ["git's own file", citing({ file: '.git/config', quote: 'core' }), 'no tracked file'],
  ['a folder with an untracked file', citing({ folder: 'src' }), 'does not track new.py'],
  ['a wrong count', citing({ in: 'src/log.py', count: 'backups', times: 2 }), 'stands 1 time'],
  ['a wrong absence', citing({ in: 'src', count: 'size', times: 0 }), 'stands in src/log.py:2'],
  ['the absence of what git ignores', citing({ path: 'local/b.py', exists: false }), 'git ignores'],
  ['a credential', { ...FALSE, reason: `It is ${githubToken()}` }, 'credential'],
  ['words of personal memory', { ...FALSE, reason: 'You said: my own box runs on the third floor' }, 'personal memory'],
])('an answer with %s is refused, and the others are kept', async (_, bad, reason) => {
  const repo = reviewable(FILES);
  const copy = 'backups = 5\n';
  repo.write({
    'local/a.py': copy,
    'src/new.py': copy,
    'CLAUDE.local.md': `My own box runs on the third floor. ${copy}`,
  });
  const result = await repo.answer({ about: 'brief', verdict: 'no-claim' }, bad);
  expect(result).toMatchObject({
    status: 1,
    kept: 1,
    refused: [{ index: 1, reason: expect.stringContaining(reason) }],
  });
  expect(JSON.stringify(result)).not.toContain(githubToken());
  expect(verdictsIn(repo)).toEqual(['no-claim undefined']);
});

test('a tracked file is no evidence if it holds credentials, or is denied to Claude', async () => {
  const value = randomText(24);
  const repo = reviewable({
    ...FILES,
    'prod.env': 'A=1\n',
    'src/keys.py': `api_key = "${value}"\n`,
    'vault/a.py': 'a = 1\n',
    '.claude/settings.json': '{"permissions":{"deny":["Read(vault/**)"]}}',
  });
  const pins = [
    { file: 'prod.env', quote: 'A=1' },
    { file: 'src/keys.py', quote: value },
    { file: 'vault/a.py', quote: 'a = 1' },
  ];
  const { refused } = await repo.answer(...pins.map((pin) => citing(pin)));
  expect(refused.map(({ reason }) => /credential|denied/.exec(reason)?.[0])).toEqual([
    'credential',
    'credential',
    'denied',
  ]);
  expect(existsSync(repo.path(RECORD))).toBe(false);
});

test.skipIf(isWindows)('a link is cited by its target, which must be tracked too', async () => {
  const repo = reviewable({ ...FILES, 'in.py': { symlink: 'src/log.py' }, 'out.py': { symlink: 'local/a.py' } });
  repo.write({ 'local/a.py': 'backups = 5\n' });
  const { refused } = await repo.answer(citing({ ...QUOTE, file: 'in.py' }), citing({ ...QUOTE, file: 'out.py' }));
  expect([refused.map(({ index }) => index), repo.entries()[0].evidence[0].file]).toEqual([[1], 'src/log.py']);
});

test.each(['', '{"answers": [', '[]', '{"answers": {}}'])('the input %j exits 2 and changes nothing', async (text) => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE);
  writeFileSync(join(repo.root, 'bad.json'), text);
  expect(await repo.run(['review', '--answers', '../bad.json'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bad.json'),
  });
  expect(repo.git('status', '--short')).toBe('');
});

test('another passage is evidence only if both load together', async () => {
  const repo = reviewable({
    '.claude/rules/a.md': scoped('a/**', 'Indent with tabs.\n'),
    '.claude/rules/b.md': scoped('b/**', 'Indent with spaces.\n'),
    'CLAUDE.md': 'Never use tabs.\n',
    'a/x.py': '',
    'b/x.py': '',
  });
  const against = (file, quote) => ({
    about: 'with tabs',
    verdict: 'false',
    says: 'tabs',
    evidence: [{ file, quote }],
  });
  const { refused } = await repo.answer(
    against('.claude/rules/b.md', 'with spaces'),
    against('CLAUDE.md', 'Never use tabs'),
  );
  expect(refused).toMatchObject([{ index: 0, reason: expect.stringContaining('never loads together') }]);
  expect(await repo.found('contradicted')).toMatchObject([{ cause: 'CLAUDE.md:1 has "Never use tabs"' }]);
  repo.write({ 'CLAUDE.md': 'Be brief.\n' });
  expect(await repo.found('contradicted')).toEqual([]);
});

test('a new answer replaces those about the same words, and one without words all', async () => {
  const repo = reviewable(FILES);
  await repo.answer(FALSE);
  await repo.answer(SIZE);
  await repo.answer({ ...TRUE, says: 'keep ten' });
  expect(verdictsIn(repo)).toEqual(['false 2 MB', 'true keep ten']);
  await repo.answer(TRUE);
  expect(verdictsIn(repo)).toEqual(['true undefined']);
});

test('a second try, or a look at changed evidence, adds to the answers that stand', async () => {
  const repo = reviewable(FILES);
  await repo.answer(SIZE, { ...TRUE, evidence: [] });
  await repo.answer(TRUE);
  expect(verdictsIn(repo)).toEqual(['false 2 MB', 'true undefined']);
  repo.write({ 'src/log.py': 'backups = 6\nsize = 1\n' });
  await repo.answer({ about: 'Logs', verdict: 'unsure' });
  expect(verdictsIn(repo)).toEqual(['false 2 MB', 'unsure undefined']);
});

test('a person overrules a verdict for as long as the passage keeps its words', async () => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE);
  expect(await repo.run(['review', '--overrule', 'CLAUDE.md:6'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('judged false'),
  });
  expect((await repo.run(['review', '--overrule', 'CLAUDE.md:3'])).stdout).toContain('"ten backups"');
  expect((await repo.answer(FALSE)).refused[0].reason).toContain('overruled');
  expect([verdictsIn(repo), (await repo.audit()).findings]).toEqual([['overruled ten backups'], []]);
});

test('answers about personal memory stay outside the project, and outlast the cache', async () => {
  const repo = reviewable(FILES);
  repo.write({
    'CLAUDE.local.md': 'Mine has ten backups.\n\n@local/notes.md\n',
    'local/notes.md': 'Noted ten backups.\n',
  });
  expect((await repo.due()).filter(({ isPersonal }) => isPersonal)).toHaveLength(2);
  await repo.answer({ ...FALSE, about: 'Mine' }, { ...FALSE, about: 'Noted' });
  expect(repo.git('status', '--short')).toBe('');
  const kept = readdirSync(repo.root, { recursive: true }).filter((path) => /review-\w+\.json$/.test(path));
  expect(kept).toEqual([expect.not.stringMatching(/cache/i)]);
  expect(readFileSync(join(repo.root, kept[0]), 'utf8')).toContain('local/notes.md');
  expect(await repo.found('contradicted')).toHaveLength(2);
  expect(await repo.found('contradicted', { scope: 'project' })).toEqual([]);
});

test('it works without git', async () => {
  const repo = reviewable({}, { history: [], git: [] });
  repo.write(FILES);
  expect((await repo.answer(FALSE)).refused).toEqual([]);
  expect(await repo.found('contradicted')).toHaveLength(1);
});

test('a correction of several lines shows its breaks, and is no fix', async () => {
  const repo = reviewable(FILES);
  await repo.settle({ ...FALSE, correction: 'five\n  backups' });
  expect(await repo.found('contradicted')).toMatchObject([{ remedy: 'write "five ↵ backups"' }]);
  await repo.run(['--fix', '--unsafe-fixes']);
  expect(repo.read('CLAUDE.md')).toBe(FILES['CLAUDE.md']);
});

test('mending one false statement of a passage leaves the other reported, until the passage is reviewed again', async () => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE, { ...SIZE, correction: undefined });
  await repo.run(['--fix', '--unsafe-fixes']);
  const standing = async () => (await repo.found('contradicted')).map(({ value }) => value);
  expect(await standing()).toEqual(['2 MB']);
  await repo.answer({ about: 'brief', verdict: 'no-claim' });
  expect(await standing()).toEqual(['2 MB']);
  const due = await repo.due();
  expect([due.length, due[0].kept, due[0].changed]).toEqual([1, undefined, undefined]);
  await repo.answer({ about: 'five backups', verdict: 'true', says: 'five', evidence: [QUOTE] });
  expect([await standing(), await repo.due()]).toEqual([[], []]);
});

test.each([
  ['one is mended in other words', 'Logs keep 5 files of 2 MB.', ['2 MB']],
  ['both are mended', 'Logs keep 5 files of 1 MB.', []],
  ['neither is touched, but the sense may be another', 'Logs no longer keep ten backups of 2 MB.', []],
  ['the words turn up under another heading', 'Logs rotate.\n\n# Uploads\n\nUp to 2 MB.', []],
  ['two passages could be its successor', 'Logs have 2 MB.\n\nUploads have 2 MB.', []],
])('of two false statements in a passage, %s', async (_, text, reported) => {
  const repo = reviewable(FILES);
  await repo.settle(FALSE, SIZE);
  repo.write({ 'CLAUDE.md': `# Shop\n\n${text}\n` });
  expect((await repo.found('contradicted')).map(({ value }) => value)).toEqual(reported);
});
