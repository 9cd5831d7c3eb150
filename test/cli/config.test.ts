import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { commandsOf } from '../../src/claims/commands/shell.ts';
import { readInvocation } from '../../src/ecosystems/invocations.ts';
import { Document } from '../../src/markdown/document.ts';
import { suppressionsOf } from '../../src/markdown/suppressions.ts';
import { project, scoped } from '../support/project.ts';

const LONG = '- x\n'.repeat(210);
const FILES = { 'CLAUDE.md': LONG, 'legacy/CLAUDE.md': `@gone.md\n${LONG.replaceAll('x', 'y')}` };
const brief = ({ findings }) => findings.map(({ rule, file, severity }) => `${severity} ${rule} ${file}`);
const withConfig = async (text, name = '.memlint.yaml') => brief(await project({ ...FILES, [name]: text }).audit());

describe('configuration', () => {
  test('sets severities and options, with overrides on top', async () => {
    const yaml =
      'rules:\n  broken-import: off\n  file-length: { severity: error }\noverrides:\n  - paths: ["legacy/**"]\n    rules:\n      file-length: { maxLines: 300 }\n';
    expect(await withConfig(yaml)).toEqual(['error file-length CLAUDE.md']);
  });

  test.each([
    ['.memlint.yml', 'ignore: [legacy]\n'],
    ['.memlint.json', '{\n\t"$schema": "x",\n\t"ignore": ["**/legacy/**"]\n}'],
    ['.memlint.yaml', '\uFEFFversion: 1\r\nrules:\r\nignore:\r\n\t- ./legacy/'],
    ['.memlint.yaml', { text: 'ignore: [legacy/]\r\n', encoding: 'utf16le' }],
  ])('ignores paths with %s %j', async (name, text) =>
    expect(await withConfig(text, name)).toEqual(['warning file-length CLAUDE.md']),
  );

  test('sets budgets and the release, and flags win', async () => {
    const { json } = project({
      'CLAUDE.md': LONG,
      'ci.yaml': 'claudeVersion: 2.1.83\nbudgets: { launch: 100 }\nrules: { file-length: error }\n',
    });
    const result = await json(['--config', 'ci.yaml', '--rule', 'file-length=off', '--rule', 'token-budget=error']);
    expect([result.claudeVersion, ...brief(result)]).toEqual(['2.1.83', 'error token-budget CLAUDE.md']);
  });

  test('--quiet reports errors only', async () =>
    expect(brief(await project(FILES).json(['--quiet']))).toEqual(['error broken-import legacy/CLAUDE.md']));

  test.each([
    ['# ours\nignores: [a]\n', ':2: unknown key "ignores"; did you mean "ignore"?'],
    ['rules:\n  secret: off\n  dead-globs: off\n', ':3: unknown rule "dead-globs"; did you mean "dead-glob"?'],
    [
      'overrides:\n  - paths: [a]\n    rules:\n      file-length:\n        maxlines: 3\n',
      ':5: unknown option "maxlines"; did you mean "maxLines"?',
    ],
    ['rules:\n  secret: warn\n', ':2: rules.secret must be one of off, info, warning, error; did you mean "warning"?'],
    ['budgets:\n  launch: many\n', ':2: budgets.launch must be a whole number above 0'],
    ['overrides:\n  - rules: {}\n', ':2: overrides.0 needs "paths"'],
    ['ignore:\n  - **/a\n', ':2: put **/a in quotes'],
    ['version: 2\n', ':1: version must be 1; a higher one needs a newer memlint'],
    ['- a\n', ':1: the configuration must be a mapping'],
  ])('%j exits 2 with its line', async (text, message) => {
    expect(await project({ '.memlint.yaml': text }).run([])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`memlint: .memlint.yaml${message}`),
    });
  });

  test.each([
    [['--rule', 'secrets=off'], 'did you mean secret?'],
    [['--rule', 'secret'], 'ID=LEVEL'],
    [['--rule', 'secret=no'], 'not "no"'],
    [['--config', 'none.yaml'], 'cannot read none.yaml'],
  ])('%j exits 2', async (args, message) => {
    expect(await project({}).run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe('suppressions', () => {
  const audit = async (files) =>
    (await project(files).audit({ claudeVersion: '2.1.353' })).findings.map(({ rule, line }) => `${rule}:${line}`);

  test.each([
    [
      '<!-- memlint-disable-next-line broken-import, stale-path -- why -->\n\n@a.md [b](b.md)\n\n@c.md\n',
      ['broken-import:5'],
    ],
    ['@a.md\n\n<!-- memlint-disable-file broken-import -->\n@c.md\n', []],
    ['<!-- memlint-disable-next-line -->\n@a.md\n', []],
    ['`<!-- memlint-disable-file broken-import -->` @a.md\n', ['broken-import:1']],
    ['<!-- memlint-disable-next-line broken-imports -->\n@a.md\n', ['unused-suppression:1', 'broken-import:2']],
    ['<!-- memlint-disable broken-import -->\nText.\n', ['unused-suppression:1']],
    ['<!-- memlint-disable-file convention-drift -->\nText.\n', []],
  ])('%j leaves %j', async (text, left) => expect(await audit({ 'CLAUDE.md': text })).toEqual(left));

  test('work after # in frontmatter, and break the scope above it', async () => {
    const rule =
      '---\npaths:\n  # memlint-disable-next-line dead-glob -- made by the build\n  - "gen/**"\n---\nText.\n';
    expect(await audit({ '.claude/rules/a.md': rule })).toEqual([]);
    expect(
      await audit({ '.claude/rules/a.md': `<!-- memlint-disable-file dead-glob -->\n${scoped('gen/**')}` }),
    ).toContain('ignored-scope:3');
  });

  test('comments and commands are found at their true positions in any text', () => {
    const parts = [
      '<!--',
      '-->',
      ' memlint-disable-file',
      ' memlint-disable-next-line',
      ' secret',
      ',',
      ' -- ',
      '\n',
      '---\n',
      '# ',
      '`',
      '```\n',
      'npm ',
      'make ',
      'run ',
      '-C ',
      'x ',
      '&& ',
      'cd ',
      '"',
      '(',
      ')',
      '\\\n',
    ];
    // Whole phrases, since the small parts hardly ever add up to one.
    const phrases = ['<!-- memlint-disable-file secret -->', '`npm run x`', '\n```sh\nmake x '];
    const part = fc.oneof({ arbitrary: fc.constantFrom(...parts), weight: 4 }, fc.constantFrom(...phrases));
    const seen = { comments: 0, tasks: 0 };
    fc.assert(
      fc.property(fc.array(part, { maxLength: 40, size: 'max' }), (text) => {
        const document = new Document(Buffer.from(text.join('')));
        for (const found of suppressionsOf(document)) {
          seen.comments += 1;
          expect(document.source.slice(found)).toBe(found.rule ?? `memlint-${found.directive}`);
        }
        for (const task of commandsOf(document).flatMap((command) => readInvocation(command)?.names ?? [])) {
          seen.tasks += 1;
          expect(document.source.slice(task).replaceAll('"', '')).toBe(task.text);
        }
      }),
    );
    expect(Math.min(seen.comments, seen.tasks)).toBeGreaterThan(50);
  });
});

describe('scorecard', () => {
  function aged() {
    const repo = project({
      'src/a.ts': '1',
      'docs/a.txt': '1',
      'CLAUDE.md': '@gone.md\n',
      '.claude/rules/src.md': scoped('src/**', 'Source.\n'),
      '.claude/rules/docs.md': scoped('docs/**', 'Docs.\n'),
    });
    repo.commit(new Date(Date.now() - 90.5 * 86_400_000).toISOString());
    repo.write({ 'src/a.ts': '2' });
    repo.commit(new Date().toISOString());
    return repo;
  }

  test('ranks files, worst first, with the reason', async () => {
    const repo = aged();
    expect((await repo.run(['--scorecard'])).stdout).toMatchInlineSnapshot(`
      "stale         CLAUDE.md                   3 tokens  broken-import
      needs-review  .claude/rules/src.md        2 tokens  unchanged for 90 days while 1 file that it covers changed
      fresh         .claude/rules/docs.md       2 tokens  no findings; changed 90 days ago

      1 stale, 1 needs-review, 1 fresh.
      "
    `);
    expect((await repo.json([])).files.map(({ freshness }) => freshness)).toEqual(['stale', 'fresh', 'needs-review']);
  });

  test('lists each check for one file', async () => {
    expect((await aged().run(['--scorecard', 'CLAUDE.md'])).stdout).toMatch(
      /^CLAUDE.md .*: stale\nfail +broken-import +line 1: .*\nwarn +age .*\npass +dead-glob\n/,
    );
  });
});
