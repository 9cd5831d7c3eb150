import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { widthOf } from '../../src/report/terminal-text.ts';
import { exampleProject, project, REPOSITORY, scoped } from '../support/project.ts';

const LONG = { 'CLAUDE.md': '- x\n'.repeat(201) };

test('the README shows what the example project prints', async () => {
  const { stdout, status } = await exampleProject().spawn([]);
  expect([status, stdout]).toEqual([1, expect.stringContaining('error[dead-glob]')]);
  expect(readFileSync(join(REPOSITORY, 'README.md'), 'utf8')).toContain(stdout);
});

test('the library returns what --format json prints', async () => {
  const example = exampleProject();
  expect(await example.audit()).toEqual(await example.json(['audit']));
  expect(await example.explain({ files: ['src/index.ts'] })).toEqual(await example.json(['explain', 'src/index.ts']));
});

test('a project without memory is told so', async () => {
  expect(await project({ 'a.ts': '' }).run([])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('No memory files'),
    stderr: '',
  });
});

test('warnings fail a run only past --max-warnings', async () => {
  const { run } = project(LONG);
  expect((await run([])).status).toBe(0);
  expect((await run(['--max-warnings', '1'])).status).toBe(0);
  expect((await run(['--max-warnings', '0'])).status).toBe(1);
});

test('errors are printed last', async () => {
  expect(
    (await project({ ...LONG, '.claude/rules/a.md': scoped('gone/**') }).run([])).stdout.match(/^(error|warning)/gm),
  ).toEqual(['warning', 'error']);
});

test.each([
  [['--formt', 'json'], 'did you mean --format?'],
  [['--format', 'xml'], 'not "xml"'],
  [['--format'], 'needs a value'],
  [['--output', '--quiet', 'CLAUDE.md'], '--output needs a value'],
  [['--baseline', '--write-baseline', 'CLAUDE.md'], '--baseline needs a value'],
  [['--output', '--', 'CLAUDE.md'], '--output needs a value'],
  [['--fix=no'], '--fix takes no value'],
  [['--claude-version', '2.1'], '"2.1" is not a Claude Code version'],
  [['--max-warnings', 'few'], 'whole number'],
  [['nowhere/else'], 'nowhere/else: no such file or folder'],
  [['expalin'], 'did you mean explain?'],
  [['rules', 'dead-globs'], 'did you mean dead-glob?'],
  [['explain', '.'], 'is a folder'],
])('%j exits 2 with one line', async (args, cause) => {
  const { status, stdout, stderr } = await project(LONG).run(args);
  expect({ status, stdout, lines: stderr.split('\n').length }).toEqual({ status: 2, stdout: '', lines: 2 });
  expect(stderr).toContain(cause);
});

test('from a subfolder the whole project is audited, and paths narrow the report', async () => {
  const { json, path } = project({
    'CLAUDE.md': '@gone.md\n',
    '設計/CLAUDE.md': '@./無い.md\n',
    '2024/CLAUDE.md': 'Fine.\n',
  });
  const files = async (args) => (await json(args, { cwd: path('設計') })).findings.map(({ file }) => file);
  expect(await files([])).toEqual(['../CLAUDE.md', 'CLAUDE.md']);
  expect(await files(['.'])).toEqual(['CLAUDE.md']);
  expect((await json(['2024'])).files).toMatchObject([{ path: '2024/CLAUDE.md', loads: 'on-read' }]);
});

test.each([
  ['outside a repository', { git: [] }, {}],
  ['without the git program', {}, { PATH: '' }],
])('it works %s', async (_, options, env) => {
  const { json } = project(
    {
      '.gitignore': 'out/\n',
      'out/CLAUDE.md': '@gone.md\n',
      'src/a.ts': '',
      '.claude/rules/a.md': scoped(['src/**', 'lib/**']),
    },
    options,
  );
  expect((await json(['--claude-version', '2.1.353'], { env })).findings).toMatchObject([
    { rule: 'dead-glob', value: 'lib/**' },
  ]);
});

test('--scope project reads nothing outside it', async () => {
  const { json } = project({ 'CLAUDE.md': 'Ours.\n', '../CLAUDE.md': 'Parent.\n', '~/.claude/CLAUDE.md': 'Mine.\n' });
  expect((await json([])).files.map(({ level }) => level)).toEqual(['user', 'project', 'project']);
  expect((await json(['--scope', 'project'])).files).toMatchObject([{ path: 'CLAUDE.md' }]);
});

test('a git-ignored local file in a subfolder is audited', async () => {
  expect(
    (await project({ '.gitignore': 'CLAUDE.local.md\n', 'a/CLAUDE.local.md': '@gone.md\n' }).json([])).findings,
  ).toMatchObject([{ file: 'a/CLAUDE.local.md' }]);
});

test('a report that is piped has no colour, in CI too', async () => {
  const { stdout } = await project({ 'CLAUDE.md': '@docs/gone.md\n' }).spawn([], { env: { CI: 'true' } });
  expect(stdout).toMatch(/^error\[broken-import\][^\x1b]*$/);
});

test('colour follows FORCE_COLOR and NO_COLOR, and lines fit the terminal', async () => {
  const { run } = project({ 'CLAUDE.md': `${'長い説明です。'.repeat(30)} @docs/gone.md ${'and more '.repeat(30)}\n` });
  expect((await run([], { env: { FORCE_COLOR: '1' } })).stdout).toContain('\x1b[31m');
  const { stdout } = await run([], { env: { FORCE_COLOR: '1', NO_COLOR: '1', COLUMNS: '50' } });
  const lines = stdout.split('\n');
  expect(stdout).not.toContain('\x1b');
  expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(50);
  const marks = lines.findIndex((line) => line.includes('^'));
  expect(widthOf(lines[marks - 1].split('@')[0])).toBe(lines[marks].indexOf('^'));
});

test('binary and malformed files get a finding, and the audit goes on', async () => {
  const { json } = project({
    'CLAUDE.md': { base64: 'AAECA/8AAAA=' },
    '.claude/settings.json': '{\n  "a": 1,\n}\n',
    '.claude/rules/a.md': scoped('gone/**'),
  });
  expect((await json([])).findings.map(({ rule, file }) => `${rule} ${file}`)).toEqual([
    'dead-glob .claude/rules/a.md',
    'unreadable-file .claude/settings.json',
    'unreadable-file CLAUDE.md',
  ]);
});

test('frontmatter is never run', async () => {
  const script = 'require("fs").writeFileSync("ran", "")';
  const { run, path } = project({
    '.claude/rules/a.md': `---js\n({paths: ${script}})\n---\nText.\n`,
    '.claude/rules/b.md': `\n---\npaths: !!js/function 'function(){${script}}'\n---\nMore.\n`,
  });
  expect((await run([])).status).toBe(1);
  expect(existsSync(path('ran'))).toBe(false);
});

test('rules lists every rule and explains one', async () => {
  const { run } = project({});
  expect((await run(['rules'])).stdout).toMatch(/dead-glob +error/);
  expect((await run(['rules', 'dead-glob'])).stdout).toMatch(/Failing[\s\S]*server\/\*\*[\s\S]*Passing/);
  expect((await run(['--help'])).stdout).toContain('explain');
  expect((await run(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});
