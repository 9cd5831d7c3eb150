import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { git } from '../../scripts/cases.ts';
import { isWindows, project, scoped } from '../support/project.ts';

const GUIDE = 'Keep each handler short and plain.\n\n@lost.md\n\nName each route.\n';
const START = {
  'CLAUDE.md': '@old-fault.md\n\n@docs/guide.md\n\nRun `make deploy`, and in `tools/` run `npm run check`.\n',
  '.claude/rules/api.md': scoped('server/**'),
  'docs/guide.md': 'A guide.\n',
  'old/CLAUDE.md': GUIDE,
  Makefile: 'include ops/rules.mk\nall:\n',
  'ops/rules.mk': 'deploy:\n',
  'package.json': '{"scripts":{"test":"x"},"workspaces":["tools"]}',
  'tools/package.json': '{"scripts":{"check":"x"}}',
  'server/a.ts': 'a\n',
  'web/b.ts': 'b\n',
  '.gitignore': 'build/\n',
};
const CHANGE = {
  'CLAUDE.md': `${START['CLAUDE.md']}\nMore.\n`,
  server: null,
  'api/a.ts': 'a\n',
  old: null,
  'new/CLAUDE.md': `${GUIDE}More.\n`,
};
const brief = ({ findings }) => findings.map(({ rule, file }) => `${rule} ${file}`);
const DEAD_RULE = 'dead-glob .claude/rules/api.md';

function cloneOf(flags, sparse, change = CHANGE) {
  const origin = project({}, { history: [START] });
  origin.git('config', 'uploadpack.allowFilter', 'true');
  origin.git('checkout', '-q', '-b', 'topic');
  origin.write(change);
  origin.commit();
  const cwd = join(origin.root, 'clone');
  const inClone = (...args) => git(cwd, args);
  git(origin.root, ['clone', '-q', '--no-checkout', ...flags, pathToFileURL(origin.cwd).href, cwd]);
  if (sparse) inClone('sparse-checkout', 'set', ...sparse);
  inClone('checkout', '-q', 'topic');
  const audit = (options, env) => origin.audit({ cwd, env: { ...origin.env, ...env }, ...options });
  return { cwd, audit, git: inClone, goOffline: () => inClone('remote', 'set-url', 'origin', './gone') };
}

describe('--since in a partial clone', () => {
  const since = { since: 'origin/main' };

  test.each([
    ['blobless', ['--filter=blob:none']],
    ['treeless', ['--filter=tree:0']],
    ['sparse', ['--filter=blob:none'], ['web']],
    ['sparse, without the root', ['--filter=blob:none'], ['--no-cone', 'web/']],
  ])('%s', async (_, flags, sparse) => {
    const result = await cloneOf(flags, sparse).audit(since);
    expect(brief(result)).toEqual([DEAD_RULE]);
    expect(result.findings[0].cause).toBe('server/ was renamed to api/ in this change');
  });

  test.each([
    ['--filter=blob:none', /cannot tell new findings from old ones: .* lacks the contents of .*CLAUDE\.md/],
    ['--filter=tree:0', /partial clone lacks the folders of .*the fetch failed/],
  ])('offline, %s calls no old error new', async (filter, message) => {
    const clone = cloneOf([filter]);
    clone.goOffline();
    await expect(clone.audit(since)).rejects.toThrow(message);
  });

  test('offline, a change that needs no old contents is still judged', async () => {
    const clone = cloneOf(['--filter=blob:none'], undefined, { server: null, 'api/a.ts': 'a\n' });
    clone.goOffline();
    expect(brief(await clone.audit(since))).toEqual([DEAD_RULE]);
  });

  test('GIT_NO_LAZY_FETCH forbids the fetch', async () => {
    await expect(cloneOf(['--filter=blob:none']).audit(since, { GIT_NO_LAZY_FETCH: '1' })).rejects.toThrow(
      'GIT_NO_LAZY_FETCH is set',
    );
  });

  test.skipIf(isWindows)("the fetch runs no program that the clone's configuration names", async () => {
    const clone = cloneOf(['--filter=blob:none']);
    const marker = join(clone.cwd, 'ran');
    clone.git('config', 'remote.origin.uploadpack', `touch ${marker}; git-upload-pack`);
    clone.git('config', 'core.sshCommand', `touch ${marker}; false`);
    clone.git('config', 'url.ssh://127.0.0.1:1/.insteadOf', 'file:///');
    expect([brief(await clone.audit(since)), existsSync(marker)]).toEqual([[DEAD_RULE], false]);
  });
});

describe('a plain audit of a sparse checkout', () => {
  test.each([
    ['complete', []],
    ['blobless', ['--filter=blob:none']],
  ])('in a %s clone blames nothing outside it, names what it skipped, and fetches nothing', async (_, flags) => {
    const clone = cloneOf(flags, ['web', '.claude']);
    const objects = clone.git('count-objects', '-v');
    const result = await clone.audit();
    expect(brief(result)).toEqual([DEAD_RULE, 'broken-import CLAUDE.md']);
    expect(result.notices.join()).toMatch(/Outside this sparse checkout.*: docs\/guide\.md, new\/CLAUDE\.md/);
    expect(clone.git('count-objects', '-v')).toBe(objects);
  });

  test('needs no .gitignore that the clone lacks', async () => {
    const result = await cloneOf(['--filter=blob:none'], ['--no-cone', '/CLAUDE.md', '/.claude/'], { x: '' }).audit();
    expect(brief(result)).toEqual(['broken-import CLAUDE.md']);
    // Older releases of git fail to list the untracked files, and newer ones go on without it.
    expect(result.notices.join()).toMatch(/partial clone lacks (a|the contents of) \.gitignore/);
  });

  test('calls no baseline entry outside it spent', async () => {
    const entry = { file: 'old/CLAUDE.md', rule: 'broken-import', value: '@lost.md', count: 1 };
    const clone = cloneOf([], ['web'], { '.memlint-baseline.json': JSON.stringify({ version: 1, findings: [entry] }) });
    expect((await clone.audit()).notices.join()).not.toContain('can go');
  });

  test.skipIf(isWindows)('calls no link out of it dangling', async () => {
    const clone = cloneOf([], ['web'], { 'web/CLAUDE.md': { symlink: '../docs/guide.md' } });
    expect(brief(await clone.audit())).toEqual(['broken-import CLAUDE.md']);
  });

  test('reads the manifests outside it', async () => {
    const clone = cloneOf([], ['web'], { 'ops/rules.mk': 'ship:\n' });
    expect(brief(await clone.audit())).toContain('stale-command CLAUDE.md');
  });
});
