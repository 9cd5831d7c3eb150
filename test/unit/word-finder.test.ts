import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wordFinder } from '../../src/util/word-finder.ts';

const word = fc
  .array(fc.constantFrom('_', 'm', 'm_', 'g_', 'ab', 'A', 'long1', 'muchLongerWord'), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.join(''));
const MANY = Array.from({ length: 2000 }, (_, at) => `anotherName${at}`);

test.each([
  ['a few', [], 1000],
  ['very many', MANY, 30],
])('of %s words, those are found that a text holds whole', (_, others, numRuns) => {
  let found = 0;
  fc.assert(
    fc.property(fc.array(word), fc.array(word, { minLength: 20, maxLength: 40 }), (wanted, written) => {
      const expected = new Set(wanted.filter((one) => written.includes(one)));
      expect(new Set(wordFinder([...wanted, ...others])(Buffer.from(written.join('.'))))).toEqual(expected);
      found += expected.size;
    }),
    { numRuns },
  );
  expect(found).toBeGreaterThan(10);
});
