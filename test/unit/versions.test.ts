import { satisfies as satisfiesPep440 } from '@renovatebot/pep440';
import fc from 'fast-check';
import { satisfies } from 'semver';
import { expect, test } from 'vitest';
import { extractVersions } from '../../src/claims/versions/extract.ts';
import { ECOSYSTEMS } from '../../src/ecosystems/list.ts';
import {
  cargoRange,
  composerRange,
  npmRange,
  overlaps,
  pythonRange,
  seriesOf,
} from '../../src/ecosystems/shared/ranges.ts';
import { composer } from '../../src/ecosystems/tools/composer.ts';
import { Document } from '../../src/markdown/document.ts';

const READERS = { npm: npmRange, Cargo: cargoRange, Python: pythonRange, Composer: composerRange };
const allows = (range, version) => overlaps(range, seriesOf(version.split('.').map(Number)));
const claimsIn = (text) => extractVersions({ document: new Document(Buffer.from(text)) });

test.each([
  ['npm', '^1.2 || ^3', '1.9 3', '1.1 2 4'],
  ['npm', '1 - 3', '1 3.9', '0 4'],
  ['npm', '^19.0.0-rc.1', '19', '18 20'],
  ['npm', '*', '0 99', ''],
  ['Cargo', '1.2', '1.2 1.9', '1.1 2'],
  ['Cargo', '0.7', '0.7', '0.8'],
  ['Cargo', '1.2.*', '1.2', '1.3'],
  ['Cargo', '>= 1.2, < 1.5', '1.4', '1.1 1.5'],
  ['Python', '<6,>=4.2', '4.2 5', '4.1 6'],
  ['Python', '~=2.1', '2.9', '2.0 3'],
  ['Python', '>3.9, !=3.11.*', '3.9 3.10 3.12', '3.8 3.11'],
  ['Python', '~2.1 || ^4.1', '2.1 4.9', '2.2 3 5'],
  ['Python', '', '1 99', ''],
  ['Composer', '~1.2', '1.9', '1.1 2'],
  ['Composer', '~1.2.3', '1.2', '1.3'],
  ['Composer', '^7.4|^8.1@dev', '7.4 8.3', '8.0 9'],
  ['Composer', '>=1.0 <1.1 || 2.0.*', '1.0 2.0', '1.1 2.1'],
])('%s reads %j', (tool, text, inside, outside) => {
  const versions = `${inside} ${outside}`.trim().split(' ');
  expect(versions.filter((version) => allows(READERS[tool](text), version)).join(' ')).toBe(inside);
});

test.each([
  ['npm', 'latest'],
  ['npm', 'github:a/b#v2'],
  ['Python', '@ https://example.com/a-1.0.zip'],
  ['Composer', 'dev-main'],
])('%s cannot read %j', (tool, text) => expect(READERS[tool](text)).toBeUndefined());

const version = (minLength) => fc.array(fc.nat(3), { minLength, maxLength: 3 }).map((parts) => parts.join('.'));
const clauses = (operators, separator, minLength) =>
  fc
    .array(fc.tuple(fc.constantFrom(...operators), version(minLength)), { minLength: 1, maxLength: 2 })
    .map((all) => all.map((clause) => clause.join('')).join(separator));

test.each([
  ['semver', npmRange, satisfies, clauses(['^', '~', '>=', '', '<', '<=', '>'], ' ', 1)],
  ['pep440', pythonRange, satisfiesPep440, clauses(['~=', '==', '!=', '>=', '<', '<=', '>'], ',', 2)],
])('intervals agree with %s', (_, read, oracle, ranges) =>
  fc.assert(
    fc.property(ranges, version(3), (range, one) => {
      expect(allows(read(range) ?? [], one)).toBe(oracle(one, range));
    }),
  ),
);

const PIECES = [
  'Go',
  'node',
  'Rust',
  'edition',
  '2021',
  '1',
  '.22',
  ' ',
  '\n',
  ...'@v^~>=<!|,*`(+-"[]:#',
  'catalog',
  'require',
];
const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' }).map((pieces) => pieces.join(''));

test('a claim lies inside its text', () =>
  fc.assert(
    fc.property(noise, (text) => {
      for (const { span, text: written, release } of claimsIn(text)) {
        expect(text.slice(span.start, span.end)).toBe(written);
        expect(release.every(Number.isInteger)).toBe(true);
      }
    }),
  ));

test('each reader takes any text, and reads no file but its manifest', () =>
  fc.assert(
    fc.property(noise, (text) => {
      for (const support of [composer.versions, ...ECOSYSTEMS.flatMap(({ versions }) => versions ?? [])]) {
        expect(support.readRange(text)?.length).not.toBe(0);
        for (const manifest of support.manifests) {
          const read = new Set();
          support.readDependencies({ text: (path) => read.add(path) && text, noteUnchecked() {} }, manifest);
          expect([...read]).toEqual([manifest]);
        }
      }
    }),
  ));

test('Composer lists a package under its short name too', () => {
  const text = () => '{"require":{"php":"^8.2"},"require-dev":{"phpunit/phpunit":"^11"}}';
  const names = composer.versions.readDependencies({ text }, 'composer.json').map(({ name }) => name);
  expect(names).toEqual(['php', 'phpunit/phpunit', 'phpunit']);
});

test('only the numbers that count are kept', () => {
  const claims = claimsIn(
    'Tailwind CSS 3.4, Next.js 14+, Go 1.22.3, axum 0.7, Constructor 2, UUID v5, the next 3 steps',
  );
  expect(claims.map(({ packageName, release }) => `${packageName} ${release.join('.')}`)).toEqual([
    'tailwindcss 3',
    'next 14',
    'go 1.22',
    'axum 0.7',
    'constructor 2',
  ]);
});
