import { chmodSync, chownSync, linkSync, readdirSync, readFileSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { writeFiles } from '../../src/cli/write-files.ts';
import { fromNative } from '../../src/util/paths.ts';
import { isWindows, temporaryFolder } from '../support/project.ts';

vi.mock('node:fs', async (importOriginal) => {
  const fs = await importOriginal();
  return { ...fs, chmodSync: vi.fn(fs.chmodSync), writeSync: vi.fn(fs.writeSync) };
});

/** A folder with the file a.md, and a function that replaces the text of some of its files. */
function folderWith(text) {
  const root = fromNative(temporaryFolder());
  writeFileSync(`${root}/a.md`, text);
  const change = (name, next) => ({ path: `${root}/${name}`, bytes: Buffer.from(next), previous: Buffer.from(text) });
  const replace = (next, names = ['a.md']) =>
    writeFiles(
      root,
      names.map((name) => change(name, next)),
    );
  return { root, path: `${root}/a.md`, replace };
}

test.each([
  ['it already exists', undefined],
  ['it has changed since it was read', Buffer.from('older')],
])('takes everything back when %s', (cause, previous) => {
  const root = fromNative(temporaryFolder());
  for (const name of ['a.md', 'b.md']) writeFileSync(`${root}/${name}`, 'old');
  const bytes = Buffer.from('new');
  const changes = [
    { path: `${root}/x/y/new.md`, bytes },
    { path: `${root}/a.md`, bytes, previous: Buffer.from('old') },
    { path: `${root}/b.md`, bytes, previous },
  ];
  expect(() => writeFiles(root, changes)).toThrow(`cannot write b.md: ${cause}; nothing was changed`);
  expect(readdirSync(root).map((name) => `${name} ${readFileSync(`${root}/${name}`)}`)).toEqual([
    'a.md old',
    'b.md old',
  ]);
});

test.each(['new', 'a longer new text'])('a hard link gets "%s" too, also if both names are written', (text) => {
  const { root, path, replace } = folderWith('the old text');
  linkSync(path, `${root}/b.md`);
  replace(text, ['a.md', 'b.md']);
  expect(readdirSync(root).map((name) => readFileSync(`${root}/${name}`, 'utf8'))).toEqual([text, text]);
  expect(statSync(path).nlink).toBe(2);
});

test('a hard-linked file stays whole if the disk fills up', async () => {
  const { root, path, replace } = folderWith('old');
  linkSync(path, `${root}/b.md`);
  const real = await vi.importActual('node:fs');
  vi.mocked(writeSync)
    .mockImplementationOnce((file, bytes, from, _, at) => real.writeSync(file, bytes, from, 2, at))
    .mockImplementationOnce(() => {
      throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
    });
  expect(() => replace('a longer new text')).toThrow('nothing was changed');
  expect(readFileSync(path, 'utf8')).toBe('old');
});

test.runIf(process.getuid?.() === 0)('the owner stays', () => {
  const { path, replace } = folderWith('old');
  chownSync(path, 1000, 1001);
  replace('new');
  expect(statSync(path)).toMatchObject({ uid: 1000, gid: 1001 });
});

test.runIf(!isWindows)('a draft is private until it gets the mode of its file', async () => {
  const { path, replace } = folderWith('old');
  chmodSync(path, 0o640);
  const real = await vi.importActual('node:fs');
  const modes = [];
  vi.mocked(chmodSync).mockImplementationOnce((draft, mode) => {
    modes.push(statSync(draft).mode & 0o777);
    real.chmodSync(draft, mode);
  });
  replace('new');
  expect([...modes, statSync(path).mode & 0o777]).toEqual([0o600, 0o640]);
});
