import { describe, expect, test, vi } from 'vitest';
import { Claims } from '../../src/claims/claims.ts';
import { extractFromCommand } from '../../src/claims/commands/extract.ts';
import { CommandResolver } from '../../src/claims/commands/resolve.ts';
import { commandsOf } from '../../src/claims/commands/shell.ts';
import { hasCue } from '../../src/claims/cues.ts';
import { extractNames } from '../../src/claims/names/extract.ts';
import { extractPaths } from '../../src/claims/paths/extract.ts';
import { judgeMissingPath } from '../../src/claims/paths/judge.ts';
import { PathResolver } from '../../src/claims/paths/resolve.ts';
import { manifestsOf } from '../../src/ecosystems/manifests.ts';
import { Document } from '../../src/markdown/document.ts';
import { Project } from '../../src/repository/project.ts';

const fileOf = (text) => ({
  path: '/p/CLAUDE.md',
  kind: 'memory',
  content: { realPath: '/p/CLAUDE.md' },
  document: new Document(Buffer.from(`${text}\n`)),
});

/** A project in memory, without history. It ignores `build/`. */
function projectOf(texts) {
  const tree = {
    textOf: (path) => texts[path.slice('/p/'.length)],
    locate: (realPath) => ({ kind: 'missing', realPath }),
    prefetch() {},
  };
  const listing = { files: Object.keys(texts).sort(), opaqueFolders: [] };
  const ignores = { has: (path) => path.startsWith('build/') };
  return new Project({ root: '/p', workingFolder: '/p' }, { tree, listing, ignores }, new Set());
}

describe('paths', () => {
  const project = projectOf({ 'src/a.ts': '', 'src/cli/run.ts': '' });

  test('extract', () => {
    const claims = extractPaths(fileOf('See `src/a.ts:12`, [it](docs/b.md), lib/c.ts and `path/to/d.ts`.'));
    expect(claims.map(({ text, reference }) => `${reference.form} ${text}`)).toEqual([
      'code src/a.ts',
      'link docs/b.md',
      'text lib/c.ts',
    ]);
  });

  test.each([
    ['cli/run.ts', { status: 'found' }],
    ['config.timeout', { candidates: [], otherwise: { status: 'unknown' } }],
    ['src/b.ts', { status: 'missing', candidates: [{ base: '', path: 'src/b.ts' }] }],
  ])('resolve %s', (path, resolution) => {
    const file = fileOf(`See \`${path}\`.`);
    expect(new PathResolver(project, file).resolve(extractPaths(file)[0].reference)).toMatchObject(resolution);
  });

  test.each([
    ['src/b.ts', { commit: 'abc1234' }, { reason: 'it was deleted in abc1234', fault: { type: 'removed' } }],
    ['src/b.ts', { commit: 'abc1234', isTransient: true }, { outcome: 'unknown' }],
    ['build/b.ts', { commit: 'abc1234' }, { outcome: 'unknown', reason: expect.stringContaining('ignored') }],
    ['src/run.ts', undefined, { outcome: 'unknown', reason: expect.stringContaining('deeper') }],
    ['src/b.ts', undefined, { reason: 'src/b.ts does not exist', fault: { type: 'not-in-folder' } }],
  ])('judge %s with the fate %j', async (path, fate, verdict) => {
    const file = fileOf(`See \`${path}\`.`);
    const [claim] = extractPaths(file);
    const [model, resolver] = [{ project, memory: { analysed: [file] } }, new PathResolver(project, file)];
    const trace = fate && { base: '', path, match: 'exact', fate: { ...fate, path, lastSeenIn: 'abc1234^' } };
    const missing = { candidates: [{ base: '', path }] };
    expect(await judgeMissingPath(model, resolver, claim, missing, trace)).toMatchObject(verdict);
  });
});

describe('commands', () => {
  function claimsIn(text) {
    const file = fileOf(text);
    return extractFromCommand(file, '', commandsOf(file.document)[0]);
  }
  const resolver = new CommandResolver(
    manifestsOf(projectOf({ 'package.json': '{"scripts":{"dev":"x"}}', 'web/package.json': '{}', 'yarn.lock': '' })),
  );

  test('extract', () => {
    expect(claimsIn('Run `cd web && pnpm run dev --open`.')).toMatchObject({
      manager: { text: 'pnpm run dev', followsCd: true },
      names: [{ name: { text: 'dev' }, workingFolder: { steps: ['web'], isCertain: true } }],
    });
    expect(claimsIn('`make sure`')).toEqual({ names: [] });
  });

  test.each([
    ['npm run dev', { status: 'found' }],
    ['cd web && npm run dev', { status: 'absent', manifests: ['web/package.json'] }],
    ['cd elsewhere && npm run b', { status: 'unknown' }],
  ])('resolve %s', (command, resolution) =>
    expect(resolver.resolveName(claimsIn(`\`${command}\``).names[0])).toMatchObject(resolution),
  );

  test('resolve a package manager', () =>
    expect(resolver.resolveManager(claimsIn('`npm ci`').manager)).toEqual({
      status: 'rival',
      manager: 'yarn',
      evidence: 'yarn.lock',
    }));
});

describe('names', () => {
  test('extract', () =>
    expect(extractNames(fileOf('`findUser(id)`, `logger` and `my_function`'))).toMatchObject([
      { name: 'findUser', text: 'findUser(id)' },
    ]));
});

test.each([
  ['gone', 'It was Removed', true],
  ['gone', 'a golden file', false],
  ['gone', '삭제되었습니다', true],
  ['forbidden', '実行します', false],
])('the list %s in %j', (list, text, isFound) => expect(hasCue(list, text)).toBe(isFound));

describe('Claims', () => {
  const project = projectOf({ 'src/a.ts': '' });
  const claimsOf = (text) => new Claims({ project, memory: { withClaims: [fileOf(text)] } });

  test('keeps silent verdicts with their reasons, and judges once', async () => {
    const claims = claimsOf('See `src/a.ts`. `src/b.ts` was removed. See `src/c.ts`.');
    expect((await claims.paths()).map(({ claim, outcome, reason }) => [claim.text, outcome, reason])).toEqual([
      ['src/a.ts', 'holds', 'it exists'],
      ['src/b.ts', 'excused', 'the text calls it removed, or warns against it'],
      ['src/c.ts', 'false', 'src/c.ts does not exist'],
    ]);
    expect(claims.paths()).toBe(claims.paths());
  });

  test('asks history about all missing paths together', async () => {
    const fatesOf = vi.spyOn(project.history, 'fatesOf');
    await claimsOf('See `src/b.ts` and `src/c.ts`.').paths();
    expect(fatesOf.mock.calls.flat(2)).toEqual(['src/b.ts', 'src/c.ts']);
  });
});
