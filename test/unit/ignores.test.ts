import fc from 'fast-check';
import ignore from 'ignore';
import { expect, test } from 'vitest';
import { IgnoreList } from '../../src/tree/ignores.ts';

const joined = (parts, most, glue = '') =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: most }).map((all) => all.join(glue));

test('trying only the patterns that could match gives the verdict of the whole list', () => {
  const pattern = joined(['a', 'ab', 'B', '.x', '-', '/', '*', '**', '?', '!', '#', '[ab]', '[!a]', '\\', ' ', 'é'], 4);
  const path = fc.tuple(joined(['a', 'ab', 'b', 'B', 'a.x', '#a', '!a', 'a b', 'é'], 3, '/'), fc.constantFrom('', '/'));
  let matched = 0;
  fc.assert(
    fc.property(fc.array(pattern, { maxLength: 6 }), path, (patterns, parts) => {
      const whole = ignore({ allowRelativePaths: true, ignorecase: false }).add(patterns).test(parts.join(''));
      const { ignored = false, unignored = false } = new IgnoreList(patterns.join('\n')).test(parts.join('')) ?? {};
      expect([ignored, unignored]).toEqual([whole.ignored, whole.unignored]);
      matched += Number(ignored);
    }),
    { numRuns: 3000 },
  );
  expect(matched).toBeGreaterThan(200);
});
