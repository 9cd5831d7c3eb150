import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { git } from '../../scripts/cases.ts';
import { project, scoped } from '../support/project.ts';

const FAULT = { 'a/CLAUDE.md': '@their-fault.md\n' };
const IDENTITY = ['-c', 'user.name=t', '-c', 'user.email=t@example.com'];
const files = ({ findings }) => findings.map(({ file }) => file);

/** Each branch is one commit on the same start. The last is checked out. */
function branches(changes) {
  const repo = project({}, { history: [{ 'CLAUDE.md': 'Fine.\n', 'server/a.ts': 'a\n', 'both.txt': 'start\n' }] });
  for (const [name, change] of Object.entries(changes)) {
    repo.git('checkout', '-q', '-b', name, 'main');
    repo.write(change);
    repo.commit();
  }
  const attempt = (...args) => spawnSync('git', [...IDENTITY, ...args], { ...repo, encoding: 'utf8' });
  return { ...repo, attempt };
}

test.each([
  ['merge', 'theirs'],
  ['cherry-pick', 'theirs'],
  ['rebase', 'ours', 'theirs'],
])('after a conflict in a %s, only what neither side has is new', async (...command) => {
  const repo = branches({
    theirs: { ...FAULT, 'both.txt': 'theirs\n' },
    ours: { 'b/CLAUDE.md': '@our-fault.md\n', 'both.txt': 'ours\n' },
  });
  expect(repo.attempt(...command).status).toBe(1);
  repo.write({ 'both.txt': 'both\n', 'c/CLAUDE.md': '@new-fault.md\n' });
  repo.git('add', '-A');
  expect(files(await repo.audit({ staged: true }))).toEqual(['c/CLAUDE.md']);
});

test('an octopus merge in a linked worktree has all its parents', async () => {
  const repo = branches({ one: FAULT, two: { 'b/CLAUDE.md': '@second-fault.md\n' }, ours: { 'x.txt': '' } });
  const cwd = join(repo.root, 'linked');
  repo.git('worktree', 'add', '-q', '--detach', cwd);
  git(cwd, ['merge', '--no-commit', 'one', 'two']);
  expect(files(await repo.audit({ cwd, staged: true }))).toEqual([]);
});

test('an error that only the two sides together make is new, and a moved one is not', async () => {
  const repo = branches({
    theirs: { '.claude/rules/api.md': scoped('server/**'), ...FAULT },
    ours: { server: null, 'api/a.ts': 'a\n' },
  });
  repo.git('merge', '--no-commit', 'theirs');
  repo.git('mv', 'a', 'moved');
  expect(files(await repo.audit({ staged: true }))).toEqual(['.claude/rules/api.md']);
});

test('--since does not blame a branch for what it is merging from its base', async () => {
  const repo = branches({ theirs: FAULT, ours: { 'x.txt': '' } });
  repo.git('merge', '--no-commit', 'theirs');
  expect(files(await repo.audit({ since: 'theirs' }))).toEqual([]);
});

test('as a pre-merge-commit hook, it knows the other parent too', async () => {
  const repo = branches({
    theirs: FAULT,
    rule: { '.claude/rules/api.md': scoped('server/**') },
    ours: { server: null, 'api/a.ts': 'a\n' },
  });
  await repo.run(['init', '--hook']);
  copyFileSync(repo.path('.git/hooks/pre-commit'), repo.path('.git/hooks/pre-merge-commit'));
  expect(repo.attempt('merge', '--no-edit', 'theirs').status).toBe(0);
  expect(repo.attempt('merge', '--no-edit', 'rule')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('dead-glob'),
  });
});
