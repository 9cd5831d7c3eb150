import fc from 'fast-check';
import { expect, test } from 'vitest';
import { faultOf } from '../../src/loading/pattern-faults.ts';
import { expandBraces, splitAtCommas } from '../../src/loading/patterns.ts';
import { scopeOf } from '../../src/loading/scope.ts';
import { FileIndex } from '../../src/repository/file-index.ts';
import { matcherOf } from '../../src/repository/glob-matcher.ts';

const name = fc.constantFrom(
  'src',
  'Src',
  'src-x',
  'a',
  'a.ts',
  'B.TS',
  'a.test.ts',
  '.env',
  'x.d',
  '[id]',
  '設計',
  'a b',
);
const path = fc.array(name, { minLength: 1, maxLength: 4 }).map((names) => names.join('/'));
const segment = fc.oneof(
  name,
  fc.constantFrom(
    '*',
    '**',
    '**',
    '*.ts',
    '*.d',
    'a*',
    '*.*',
    's*c*',
    '?',
    '[ab]',
    '**.ts',
    '\\[id\\]',
    '*.[td]s',
    '.',
    '',
  ),
);
const glob = fc
  .tuple(
    fc.constantFrom('', '', '', '/', '!'),
    fc.array(segment, { minLength: 1, maxLength: 4 }),
    fc.constantFrom('', '', '/'),
  )
  .map(([start, segments, end]) => start + segments.join('/') + end);

test('the index finds what testing every file would find', () => {
  fc.assert(
    fc.property(
      fc.uniqueArray(path, { minLength: 20, maxLength: 60 }),
      fc.array(glob, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('', 'src'),
      (paths, globs, base) => {
        const index = new FileIndex(paths);
        const prefix = base && `${base}/`;
        const matches = matcherOf(globs);
        const expected = index.files.filter((file) => file.startsWith(prefix) && matches(file.slice(prefix.length)));
        expect(index.matching(globs, base).map((id) => index.path(id))).toEqual(expected);
      },
    ),
  );
});

test('any pattern can be split, expanded, matched and judged', () => {
  const text = fc.string({ unit: fc.constantFrom(...'{},[]()*?!\\/ .a-#^|@"\n'), minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(text, (value) => {
      const scope = scopeOf(splitAtCommas(value).filter(Boolean));
      expect(typeof (scope?.matches('a/a.a') ?? true)).toBe('boolean');
      for (const pattern of scope?.patterns ?? []) expect(faultOf(pattern, '/p')?.cause).not.toBe('');
    }),
  );
});

test('braces nest, keep their order and stop at the budget', () => {
  expect(expandBraces('{a,{b, c}}.{x,}', 10)).toEqual(['a.x', 'a.', 'b.x', 'b.', 'c.x', 'c.']);
  expect(expandBraces('{a,b}'.repeat(40), 1000)).toBeUndefined();
});
