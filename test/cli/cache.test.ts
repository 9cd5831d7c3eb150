import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cachePathOf } from '../../src/cache/cache-folder.ts';
import { isWindows, project, scoped } from '../support/project.ts';

const SECRET = `ghp_${'x9Kq2LmZ7a'.repeat(3)}Wv81Tb`;
const SHARED = '- Check the balance of each ledger before the nightly export starts, and again after it.\n';
const MEMORY = {
  'CLAUDE.md': `Start at \`src/old.ts\`, and call \`withPort()\`. Run \`npm run deploy\`.\n\n${SHARED}\nToken: \`${SECRET}\`\n`,
  '.claude/rules/api.md': scoped('api/**', SHARED),
  '.claude/rules/all.md': SHARED,
};

/** Each kind of fact that the cache keeps decides one of its findings. */
const staleProject = () =>
  project(
    {},
    {
      history: [
        {
          ...MEMORY,
          'src/old.ts': 'one\n',
          'api/a.ts': 'two\n',
          'src/port.ts': 'export function withPort() {}\n',
          'package.json': '{ "scripts": { "deploy": "x" } }\n',
        },
        { 'src/old.ts': null, 'src/new.ts': 'one\n', 'api/a.ts': null, 'web/a.ts': 'two\n' },
        { 'src/port.ts': 'export function onPort() {}\n', 'package.json': '{ "scripts": { "ship": "x" } }\n' },
      ],
    },
  );

const JSON_AUDIT = ['audit', '--format', 'json'];
const folderOf = (repo) => cachePathOf(repo.env);
const filesOf = (repo) => readdirSync(folderOf(repo)).map((name) => join(folderOf(repo), name));
const uncached = (repo, args = JSON_AUDIT) => repo.run([...args, '--no-cache']);

describe('the result is the same', () => {
  test.each([[JSON_AUDIT], [['audit', '--deep', '--advice']], [['audit', '--since', 'HEAD~2']]])(
    'with no cache, an empty one and a full one: %j',
    async (args) => {
      const repo = staleProject();
      const expected = await uncached(repo, args);
      for (const rule of ['stale-path', 'stale-identifier', 'stale-command', 'dead-glob'])
        expect(expected.stdout).toContain(rule);
      expect([await repo.run(args), await repo.run(args)]).toEqual([expected, expected]);
    },
  );

  test('after an edit, a commit and a rewrite of history', async () => {
    const repo = staleProject();
    const steps = [
      () => repo.write({ 'CLAUDE.md': `# New\n\n${MEMORY['CLAUDE.md']}See \`src/new.ts\`.\n` }),
      () => repo.commit(),
      () => repo.git('mv', 'src/new.ts', 'src/newer.ts'),
      () => repo.commit(),
      () => repo.git('reset', '-q', '--hard', 'HEAD~3'),
      () => repo.git('replace', '--graft', 'HEAD'),
    ];
    const reports = new Set([(await repo.run(JSON_AUDIT)).stdout]);
    for (const step of steps) {
      step();
      const cached = await repo.run(JSON_AUDIT);
      expect(cached).toEqual(await uncached(repo));
      reports.add(cached.stdout);
    }
    expect(reports.size).toBeGreaterThan(5);
  });

  test('after a shallow clone was deepened', async () => {
    const repo = staleProject();
    const cwd = join(repo.root, 'clone');
    repo.git('clone', '-q', '--no-local', '--depth=1', '.', cwd);
    await repo.run(JSON_AUDIT, { cwd });
    repo.git('-C', cwd, 'fetch', '-q', '--unshallow');
    const deepened = await repo.run(JSON_AUDIT, { cwd });
    expect(deepened.stdout).toContain('renamed to src/new.ts');
    expect(deepened).toEqual(await repo.run([...JSON_AUDIT, '--no-cache'], { cwd }));
  });

  test.each([
    ['empty', () => ''],
    ['cut short', (text) => text.slice(0, text.length / 2)],
    ['altered', (text) => text.replaceAll('new.ts', 'odd.ts')],
  ])('when a file of the cache is %s', async (_, damage) => {
    const repo = staleProject();
    const expected = await repo.run(JSON_AUDIT);
    const [file] = filesOf(repo);
    const whole = readFileSync(file, 'utf8');
    expect(damage(whole)).not.toBe(whole);
    writeFileSync(file, damage(whole));
    expect(await repo.run(JSON_AUDIT)).toEqual(expected);
  });

  test('when the cache cannot be written', async () => {
    const repo = staleProject();
    const expected = await uncached(repo);
    const [file, readOnly] = ['file', 'read-only'].map((name) => join(repo.root, name));
    writeFileSync(file, '');
    mkdirSync(readOnly);
    chmodSync(readOnly, 0o500);
    for (const place of [file, readOnly])
      expect(await repo.run(JSON_AUDIT, { env: { XDG_CACHE_HOME: place } })).toEqual(expected);
  });

  test('when runs share a cache at once', async () => {
    const repo = staleProject();
    const expected = await uncached(repo);
    const runs = await Promise.all([1, 2, 3].map(() => repo.spawn(JSON_AUDIT)));
    expect([...runs, await repo.run(JSON_AUDIT)]).toEqual(Array(4).fill(expected));
    expect(filesOf(repo)).toHaveLength(2);
  });
});

test.skipIf(isWindows)('a second run does not ask git to compare commits again', async () => {
  const repo = staleProject();
  const comparisons = async (name) => {
    const trace = join(repo.root, name);
    await repo.run(JSON_AUDIT, { env: { GIT_TRACE: trace } });
    return readFileSync(trace, 'utf8').match(/built-in: git diff-tree/g)?.length ?? 0;
  };
  expect(await comparisons('first')).toBeGreaterThan(1);
  expect(await comparisons('second')).toBe(0);
});

test('--no-cache writes nothing', async () => {
  const repo = staleProject();
  for (const args of [JSON_AUDIT, ['audit', '--staged']]) await uncached(repo, args);
  expect(existsSync(folderOf(repo))).toBe(false);
});

test('the cache is private, and holds no text of memory', async () => {
  const repo = staleProject();
  expect((await repo.run(JSON_AUDIT)).stdout).toContain('"secret"');
  await repo.run(['audit', '--staged']);
  expect(filesOf(repo)).toHaveLength(3);
  for (const file of filesOf(repo)) {
    expect(readFileSync(file, 'utf8')).not.toMatch(new RegExp(`${SECRET.slice(4, 16)}|ledger`));
    if (!isWindows) expect(statSync(file).mode & 0o077).toBe(0);
  }
});

test.skipIf(isWindows)('there is no cache where it would lie in the project, even through a link', async () => {
  const repo = staleProject();
  symlinkSync(repo.path('src'), join(repo.root, 'link'));
  for (const place of [repo.path('.cache'), join(repo.root, 'link')])
    await repo.run(JSON_AUDIT, { env: { XDG_CACHE_HOME: place } });
  expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
});

test('a file that was changed and changed back does not age the memory that covers it', async () => {
  const repo = project({ 'CLAUDE.md': 'Hello.\n', 'a.ts': '1' });
  const freshnessAfter = async (content) => {
    repo.write({ 'a.ts': content });
    repo.commit('2020-01-01T00:00:00Z');
    return (await repo.json(['audit'])).files[0].freshness;
  };
  expect([await freshnessAfter('1'), await freshnessAfter('2'), await freshnessAfter('1')]).toEqual([
    'fresh',
    'needs-review',
    'fresh',
  ]);
});

test("a cached heir does not outlast today's files", async () => {
  const history = [
    { 'CLAUDE.md': 'Start at `old/index.ts`.\n', 'old/index.ts': 'export const a = 1;\n' },
    { old: null, 'new/index.ts': 'let other;\n' },
  ];
  const repo = project({}, { history });
  const change = async () => (await repo.json([])).findings[0].evidence.change;
  expect(await change()).toBe('replaced');
  repo.write({ 'lib/index.ts': '' });
  expect(await change()).toBe('deleted');
});
