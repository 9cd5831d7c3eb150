import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CacheFolder, cachePathOf, MOST_FILES, MOST_FOLDER_BYTES } from '../../src/cache/cache-folder.ts';
import { FactCache, MOST_CHARACTERS } from '../../src/cache/fact-cache.ts';
import { pathReferences } from '../../src/claims/paths/extract.ts';
import { Document } from '../../src/markdown/document.ts';
import { isWindows, temporaryFolder } from '../support/project.ts';

test.skipIf(isWindows).each([
  ['linux', { HOME: '/home/a' }, '/home/a/.cache/memlint'],
  ['linux', { HOME: '/home/a', XDG_CACHE_HOME: '/var/c' }, '/var/c/memlint'],
  ['linux', { HOME: '/home/a', XDG_CACHE_HOME: 'relative' }, '/home/a/.cache/memlint'],
  ['linux', {}, undefined],
  ['darwin', { HOME: '/Users/a' }, '/Users/a/Library/Caches/memlint'],
  ['win32', { LOCALAPPDATA: 'C:\\Users\\a\\AppData\\Local' }, 'C:/Users/a/AppData/Local/memlint/Cache'],
  ['win32', { USERPROFILE: 'C:\\Users\\a' }, 'C:/Users/a/AppData/Local/memlint/Cache'],
])('on %s with %j, the cache is at %s', (platform, env, path) => expect(cachePathOf(env, platform)).toBe(path));

test.each([
  ['files', MOST_FILES + 5, 1, MOST_FILES - 1],
  ['bytes', 4, MOST_FOLDER_BYTES / 2 - 1000, 2],
])('the oldest files go when there are too many %s, and no file of another name', (_, count, size, kept) => {
  const path = temporaryFolder();
  const newestFirst = Array.from({ length: count }, (_, age) => `facts-${String(age).padStart(40, '0')}`);
  for (const [age, name] of [...newestFirst, 'notes.txt'].entries()) {
    writeFileSync(join(path, name), Buffer.alloc(name === 'notes.txt' ? 1 : size));
    utimesSync(join(path, name), 1e6 - age, 1e6 - age);
  }
  const folder = new CacheFolder(path, '/project');
  folder.write('staged', 'new');
  expect(folder.read('staged')).toBe('new');
  const others = readdirSync(path).filter((name) => !name.startsWith('staged'));
  expect(others.sort()).toEqual([...newestFirst.slice(0, kept), 'notes.txt']);
});

test('projects share no file', () => {
  const path = temporaryFolder();
  new CacheFolder(path, '/one').write('facts', 'text');
  expect(new CacheFolder(path, '/two').read('facts')).toBeUndefined();
});

test('the facts of one project are bounded', () => {
  const folder = new CacheFolder(temporaryFolder(), '/project');
  const cache = new FactCache(folder);
  for (const n of [1, 2, 3]) cache.getSync([n], () => 'x'.repeat(MOST_CHARACTERS * 0.4));
  cache.save();
  const next = new FactCache(folder);
  expect([1, 2, 3].map((n) => next.getSync([n], () => 'again')[0])).toEqual(['x', 'x', 'a']);
});

test('an empty answer is kept, and a failure is not', async () => {
  const folder = new CacheFolder(temporaryFolder(), '/project');
  const cache = new FactCache(folder);
  await cache.get(['size'], async () => 0);
  await expect(cache.get(['other'], () => Promise.reject(new Error('git failed')))).rejects.toThrow('git failed');
  cache.save();

  const next = new FactCache(folder);
  expect([await next.get(['size'], async () => 2), await next.get(['other'], async () => 'new')]).toEqual([0, 'new']);
});

test('the paths of a text are the same from the cache', () => {
  const parts = [
    '`src/a.ts:3`',
    '`lib/`',
    '`a/{b,c}.ts`',
    '`:app:core`',
    '`t/*.spec.ts`',
    'b/c.md',
    '**x.ts**',
    '[a](d.md)',
  ];
  const text = fc.array(fc.constantFrom(...parts, ' ', ' ', '\n\n', '\r\n- ', '\n```sh\n'), {
    minLength: 5,
    maxLength: 20,
  });
  let found = 0;
  fc.assert(
    fc.property(text, (pieces) => {
      const cache = new FactCache({ read: () => undefined });
      const pathsWith = (used) => pathReferences(new Document(Buffer.from(pieces.join('')), false, used));
      const expected = pathsWith(undefined);
      expect([pathsWith(cache), pathsWith(cache)]).toEqual([expected, expected]);
      found += expected.length;
    }),
  );
  expect(found).toBeGreaterThan(100);
});
