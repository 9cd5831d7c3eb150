import { expect, test } from 'vitest';
import { Auditor } from '../../src/commands/auditor.ts';
import { fromNative } from '../../src/util/paths.ts';
import { project, scoped } from '../support/project.ts';

function auditorOf(files) {
  const repo = project(files);
  return { repo, path: (name) => fromNative(repo.path(name)), auditor: new Auditor({ cwd: repo.cwd, env: repo.env }) };
}
const rulesOf = ({ all }) => all.map(({ rule }) => rule);

test('it can be asked again with drafts, and parses only what changed', async () => {
  const { auditor, path } = auditorOf({ 'CLAUDE.md': 'Fine.\n', 'a/CLAUDE.md': 'Also fine.\n' });
  const first = await auditor.audit();
  const second = await auditor.audit({ drafts: new Map([[path('CLAUDE.md'), Buffer.from('@gone.md\n')]]) });
  const documentIn = ({ memory }) => memory.fileAt(path('a/CLAUDE.md')).document;
  expect([rulesOf(first), rulesOf(second), rulesOf(await auditor.audit())]).toEqual([[], ['broken-import'], []]);
  expect(documentIn(second)).toBe(documentIn(first));
});

test('it sees new files after a refresh', async () => {
  const { auditor, repo } = auditorOf({ '.claude/rules/a.md': scoped('**/*.ts') });
  expect(rulesOf(await auditor.audit())).toEqual(['dead-glob']);
  repo.write({ 'a.ts': '' });
  auditor.refresh();
  expect(rulesOf(await auditor.audit())).toEqual([]);
});

test('a cancelled question is rejected, and spoils no later one', async () => {
  const { auditor } = auditorOf({ 'CLAUDE.md': '@gone.md\n' });
  const controller = new AbortController();
  const answer = auditor.audit({ signal: controller.signal });
  controller.abort(new Error('stale'));
  await expect(answer).rejects.toThrow('stale');
  expect((await auditor.audit()).result).toMatchObject({ summary: { errors: 1 }, notices: [] });
});

test('it records what it consulted', async () => {
  const files = {
    'CLAUDE.md': '`make lint` @gone.md\n',
    Makefile: 'include ops/rules\n',
    'ops/rules': 'lint:\n',
    'b.ts': '',
  };
  const { auditor, path } = auditorOf(files);
  const { contents, paths } = (await auditor.audit()).workspace.consulted;
  expect(Object.keys(files).filter((name) => contents.has(path(name)))).toEqual(['CLAUDE.md', 'Makefile', 'ops/rules']);
  expect(paths).toContain(path('gone.md'));
});
