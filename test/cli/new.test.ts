import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TEMPLATE_NAMES } from '../../src/commands/new/bodies.ts';
import { project, scoped } from '../support/project.ts';

const FILES = { 'src/a.ts': '', 'pkg/src/b.ts': '', 'app/[id]/c.tsx': '', '.claude/rules/old.md': scoped('*.ts') };

test('takes patterns from repeated flags and following words, in a form that old releases read', async () => {
  const { json, read, explain } = project(FILES);
  const result = await json(['new', 'web/api', '--paths', '/src/**', 'app/\\[id\\]/**', '--paths', '*.{js,tsx}']);
  expect(result).toMatchObject({ schema: 1, path: '.claude/rules/web/api.md', files: 2, sameReach: [] });
  expect(read(result.path)).toMatch(/^---\npaths: "[^\n]+"\n---\n\n# Api\n/);
  const { onRead } = await explain({ files: ['src/a.ts', 'app/[id]/x.md', 'pkg/src/b.ts'], claudeVersion: '2.1.83' });
  expect(onRead.map(({ loads }) => loads.some(({ path }) => path === result.path))).toEqual([true, true, false]);
});

test('warns of an unanchored folder and of a rule with the same reach', async () => {
  const { stdout, stderr } = await project(FILES).run(['new', 'api', '--paths', 'src/**']);
  expect(stdout).toContain('It reaches 2 files');
  expect(stderr).toContain('src/** also matches pkg/src/b.ts');
  expect(stderr).toContain('The same files already load .claude/rules/old.md');
});

test.each(TEMPLATE_NAMES)('the %s template passes the audit, also beside its like', async (template) => {
  const { json } = project(FILES);
  for (const name of ['one', 'two'])
    expect(await json(['new', name, '--template', template])).toMatchObject({ files: null, findings: [] });
});

test('writes a dead scope only when forced, and then reports it', async () => {
  const { run, json, path } = project(FILES);
  expect(await run(['new', 'api', '--paths', './src/**'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(existsSync(path('.claude/rules/api.md'))).toBe(false);
  expect((await json(['new', 'api', '--paths', './src/**', '--force'])).findings).toMatchObject([
    { rule: 'dead-glob' },
  ]);
});

test.each([
  [[], 'name the rule'],
  [['OLD', '--force'], '.claude/rules/old.md already exists'],
  [['../up'], 'cannot name a rule'],
  [['nul'], 'cannot name a rule'],
  [['api', 'src/**'], 'put --paths before it'],
  [['api', '--paths', ','], '--paths needs a pattern'],
  [['api', '--paths', 'a---b', '--force'], 'cannot read'],
  [['api', '--template', 'other'], 'must be one of'],
])('refuses %j', async (args, message) => {
  expect(await project(FILES).run(['new', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
