import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/project.ts';

const LONG = { 'CLAUDE.md': '- x\n'.repeat(201) };

test.each([
  ['fix', 'did you mean audit --fix?'],
  ['lint', 'did you mean audit?'],
  ['budgit', 'did you mean budget?'],
  ['lib', 'lib: no such file or folder'],
])('memlint %s', async (word, hint) => expect((await project(LONG).run([word])).stderr).toContain(hint));

test('-q and --no-color are taken', async () => {
  const { run } = project(LONG);
  expect(await run(['-q'])).toEqual(await run(['--quiet']));
  expect((await run(['--no-color'], { env: { FORCE_COLOR: '1' } })).stdout).toMatch(/^[^\x1b]*file-length[^\x1b]*$/);
});

test('--output says when the name asks for another format', async () => {
  const { run } = project(LONG);
  expect((await run(['--output', 'm.html'])).stderr).toContain('add --format html');
  expect((await run(['--output', 'n.html', '--format', 'text'])).stderr).not.toContain('--format');
});

test.each([
  [
    '.memlint.json',
    '{\n  // ours\n  "ignore": ["a//b", "**/*/x"], /* more\n */ "rules": { "file-length": "off" } // end\n}\n',
  ],
  ['.memlint.yaml', 'version: "1"\nrules:\n  file-length: off\n'],
])('%s is read: %j', async (name, text) =>
  expect((await project({ ...LONG, [name]: text }).audit()).findings).toEqual([]),
);

test('new says to escape brackets', async () => {
  const { stderr } = await project({ 'app/[id]/page.tsx': '' }).run(['new', 'page', '--paths', 'app/[id]/**']);
  expect(stderr).toContain("escape them: --paths 'app/\\[id\\]/**'");
});

test('--staged --fix says to stage what is mended on disk', async () => {
  const repo = project({ '.claude/rules/a.md': '---\nglobs: src/**\n---\nText.\n' }, { history: [{ 'src/a.ts': '' }] });
  repo.git('add', '-A');
  await repo.run(['--fix']);
  const { status, stdout, stderr } = await repo.run(['--staged', '--fix']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Run: git add .claude/rules/a.md')]);
  expect(stdout + stderr).not.toMatch(/Nothing to fix|--fix/);
});

test('a folder that a rename left empty is followed like one that is gone', async () => {
  const before = { '.claude/rules/a.md': '---\npaths: server/**\n---\nText.\n', 'server/a.ts': 'a\n' };
  const repo = project({}, { history: [before, { 'server/a.ts': null, 'api/a.ts': 'a\n' }] });
  mkdirSync(repo.path('server'), { recursive: true });
  expect((await repo.audit()).findings).toMatchObject([{ cause: expect.stringContaining('renamed to api/') }]);
});
