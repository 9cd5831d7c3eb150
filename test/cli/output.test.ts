import { existsSync, linkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isWindows, project } from '../support/project.ts';

const TOPIC = '~/.claude/projects/{slug}/memory/deploys.md';
const FILES = {
  'CLAUDE.md': 'Run `make test`.\n\n@docs/guide.md\n\n@~/notes.md\n',
  'docs/guide.md': 'Guide.\n',
  'templates/app/.claude/rules/a.md': '@../../b.txt\n',
  'templates/app/b.txt': 'B.\n',
  Makefile: 'include ops/rules\n',
  'ops/rules': 'test:\n',
  'own.yaml': 'version: 1\n',
  'known.json': '{ "version": 1, "findings": [] }',
  '~/notes.md': 'Mine.\n',
  '~/.claude/projects/{slug}/memory/MEMORY.md': '- [Deploys](deploys.md)\n',
  [TOPIC]: 'On Fridays.\n',
};

test.each([
  ['CLAUDE.md', []],
  ['docs/guide.md', []],
  ['docs/guide.md', ['--staged']],
  ['templates/app/b.txt', []],
  ['ops/rules', []],
  ['own.yaml', ['--config', 'own.yaml']],
  ['known.json', ['--baseline', 'known.json']],
  ['../home/notes.md', ['--scope', 'project']],
  ['.git/HEAD', []],
])('--output %s %j is refused', async (path, flags) => {
  const repo = project(FILES);
  const before = repo.read(path);
  expect(await repo.run(['--output', path, ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`will not write ${path}: `),
  });
  expect(repo.read(path)).toBe(before);
});

test.skipIf(isWindows)('so is a link to memory', async () => {
  const repo = project({ ...FILES, 'report.txt': { symlink: 'docs/guide.md' } });
  expect([(await repo.run(['--output', 'report.txt'])).status, repo.read('docs/guide.md')]).toEqual([2, 'Guide.\n']);
});

test.each([
  ['--output', '.claude/rules/report.md'],
  ['--write-baseline', '--baseline', 'CLAUDE.local.md'],
])('%s makes no new memory file', async (...args) => {
  const repo = project(FILES);
  expect([(await repo.run(args)).status, existsSync(repo.path(args.at(-1)))]).toEqual([2, false]);
});

test('an earlier report is replaced, even if a search of the sources read it', async () => {
  const repo = project({ 'CLAUDE.md': 'Call `someFunction()`.\n' });
  const args = ['--deep', '--format', 'json', '--output', 'report.json'];
  expect((await repo.run(args)).status).toBe(0);
  repo.write({ 'CLAUDE.md': 'Call `someFunction()`, as @gone.md says.\n' });
  expect((await repo.run(args)).status).toBe(1);
  expect(JSON.parse(repo.read('report.json')).summary.errors).toBe(1);
});

test('a report does not reach memory through a hard link', async () => {
  const repo = project({ 'CLAUDE.md': 'Use tabs.\n' });
  linkSync(repo.path('CLAUDE.md'), repo.path('copy.txt'));
  await repo.run(['--output', 'copy.txt']);
  expect([repo.read('CLAUDE.md'), repo.read('copy.txt')]).toEqual([
    'Use tabs.\n',
    expect.stringContaining('No problems'),
  ]);
});
