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

const anyText = fc.string({ unit: fc.constantFrom(...'{},[]()*?!\\/ .a-#^|@"\n'), minLength: 1, maxLength: 30 });

test('splitting any text drops only commas and spaces, and leaves nothing to split', () => {
  const essence = (text) => text.replace(/[,\s]/g, '');
  fc.assert(
    fc.property(anyText, (text) => {
      const parts = splitAtCommas(text);
      expect(essence(parts.join(''))).toBe(essence(text));
      expect(parts.flatMap(splitAtCommas)).toEqual(parts);
    }),
  );
});

test('any patterns match only what one of them matches alone, and the repair of a certain fault changes it', () => {
  const seen = { matches: 0, repairs: 0 };
  fc.assert(
    fc.property(fc.array(fc.oneof(anyText, glob), { minLength: 1, maxLength: 3 }), path, (texts, file) => {
      const scope = scopeOf(texts.flatMap(splitAtCommas).filter(Boolean));
      if (scope?.matches(file)) {
        seen.matches += 1;
        expect(scope.globs.filter((one) => matcherOf([one])(file))).not.toEqual([]);
      }
      for (const pattern of scope?.patterns ?? []) {
        const fault = faultOf(pattern, '/p');
        // A stray closing brace stops the splitting at spaces, so that repair can leave the text as it is.
        if (!fault?.isCertain || pattern.text.includes('}')) continue;
        seen.repairs += fault.repairs.length;
        expect(fault.repairs).not.toEqual([pattern.text]);
      }
    }),
  );
  expect(Math.min(seen.matches, seen.repairs)).toBeGreaterThan(10);
});

test('braces nest, keep their order and stop at the budget', () => {
  expect(expandBraces('{a,{b, c}}.{x,}', 10)).toEqual(['a.x', 'a.', 'b.x', 'b.', 'c.x', 'c.']);
  expect(expandBraces('{a,b}'.repeat(40), 1000)).toBeUndefined();
});
