import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { git, writeFiles } from '../../scripts/cases.ts';
import { project } from '../support/project.ts';

const source = (name) => Array.from({ length: 20 }, (_, n) => `export const ${name}${n} = 'a long line';\n`).join('');
const MEMORY = 'Start in `src/old/`.\n\nCall `findUser()` and `keepUser()`.\n';
const HISTORY = [
  {
    'CLAUDE.md': MEMORY,
    'src/old/a.ts': source('a'),
    'lib/find.ts': 'export function findUser() {}\nexport function dropUser() {}\n',
    'lib/keep.ts': 'export function keepUser() {}\n',
  },
  { 'src/old': null, 'src/new/a.ts': `${source('a')}// More.\n`, 'lib/find.ts': 'export function getUser() {}\n' },
  { 'lib/other.ts': '1\n' },
  { 'lib/other.ts': '2\n' },
];
const BREAKS_NAME = { 'lib/keep.ts': 'export function holdUser() {}\n' };
const WRITES_STALE_TEXT = { 'CLAUDE.md': `${MEMORY}\nTo clean up, call \`dropUser()\`.\n` };
const CLONES = { treeless: '--filter=tree:0', blobless: '--filter=blob:none', shallow: '--depth=2' };

/** A complete repository and a clone of it, each with `change` as its last commit or in its index. */
function pair(kind, change, isStaged = false) {
  const origin = project({}, { history: isStaged ? HISTORY : [...HISTORY, change] });
  origin.git('config', 'uploadpack.allowFilter', 'true');
  const [url, cwd] = [pathToFileURL(origin.cwd).href, join(origin.root, 'clone')];
  git(origin.root, ['clone', '-q', CLONES[kind], url, cwd]);
  for (const folder of isStaged ? [origin.cwd, cwd] : []) {
    writeFiles(change, folder);
    git(folder, ['add', '-A']);
  }
  return {
    inOrigin: (args) => origin.run(args),
    inClone: (args) => origin.run(args, { cwd }),
    setRemote: (isThere) => git(cwd, ['remote', 'set-url', 'origin', isThere ? url : './gone']),
    git: (...args) => git(cwd, args),
  };
}

describe.each([
  ['treeless', 'reachable'],
  ['treeless', 'gone'],
  ['blobless', 'reachable'],
  ['blobless', 'gone'],
  ['shallow', 'gone'],
])('in a %s clone whose remote is %s', (kind, remote) => {
  test.each([
    ['audit', BREAKS_NAME, 'renamed to src/new'],
    ['explain CLAUDE.md:1', BREAKS_NAME, 'renamed to src/new'],
    ['--since HEAD~1', WRITES_STALE_TEXT, 'dropUser'],
    ['--since HEAD~3', BREAKS_NAME, 'keepUser'],
    ['--staged', WRITES_STALE_TEXT, 'dropUser'],
  ])('%s gives the whole result, or a remedy that leads to it', async (command, change, finding) => {
    const args = command.split(' ');
    const clone = pair(kind, change, command === '--staged');
    const whole = await clone.inOrigin(args);
    expect([whole.stdout, whole.stderr]).toEqual([expect.stringContaining(finding), '']);
    clone.setRemote(remote === 'reachable');
    const first = await clone.inClone(args);
    if (!first.stderr) return expect(first).toEqual(whole);

    expect(first.stderr).not.toContain('could not be read');
    expect(first.stderr).toMatch(/(treeless|partial|shallow) clone|does not know "HEAD~3"/);
    clone.setRemote(true);
    clone.git(...(/run: git (fetch[ \w-]+)/.exec(first.stderr)?.[1].split(' ') ?? ['no remedy']));
    expect(await clone.inClone(args)).toEqual(whole);
  });
});

describe.each(Object.keys(CLONES))('in a %s clone, a change to code alone needs no older commit', (kind) => {
  test.each(['--since HEAD~1', '--staged'])('%s', async (command) => {
    const { inOrigin, inClone } = pair(kind, BREAKS_NAME, command === '--staged');
    const whole = await inOrigin(command.split(' '));
    expect([whole.stdout, whole.stderr]).toEqual([expect.stringContaining('keepUser'), '']);
    expect(await inClone(command.split(' '))).toEqual(whole);
  });
});

test('a change whose old contents cannot be fetched does not pass in silence', async () => {
  const clone = pair('blobless', BREAKS_NAME);
  clone.setRemote(false);
  expect((await clone.inClone(['--since', 'HEAD~1'])).stderr).toMatch(/partial clone lacks .*the fetch failed/);
});

describe('where git cannot pair the files that moved', () => {
  const history = [
    { 'CLAUDE.md': 'Start in `src/old/`.\n', 'src/old/a.ts': source('a') },
    { 'src/old': null, 'src/new/a.ts': `${source('a')}// More.\n` },
  ];

  test('a blobless clone says that they may count as deleted', async () => {
    const repo = project({}, { history });
    repo.git('config', 'uploadpack.allowFilter', 'true');
    repo.git('clone', '-q', CLONES.blobless, pathToFileURL(repo.cwd).href, '../clone');
    const { stdout, stderr } = await repo.run([], { cwd: repo.path('../clone') });
    expect(stdout).toContain('src/old/');
    expect(stderr).toContain('a file that moved may count as deleted');
  });

  test.each([[[]], [['--no-cache']]])('a damaged repository gets the cause, and no guess (%j)', async (flags) => {
    const repo = project({}, { history });
    const id = repo.git('rev-parse', 'HEAD~1:src/old/a.ts');
    rmSync(repo.path(`.git/objects/${id.slice(0, 2)}/${id.slice(2)}`));
    const { stdout, stderr } = await repo.run(flags);
    expect(stderr).toContain(`Git's history could not be read: unable to read ${id}`);
    expect(stdout).not.toContain('deleted');
  });
});
