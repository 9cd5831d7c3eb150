import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeFiles } from '../../src/cli/write-files.ts';
import { fromNative } from '../../src/util/paths.ts';
import { temporaryFolder } from '../support/project.ts';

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
