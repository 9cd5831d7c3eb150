import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placesOf, quotableText, tokensOf } from '../../src/util/quotes.ts';

const times = (code, quote, more = {}, path = 'a.py') => placesOf(quotableText(code, path), { quote, ...more }).length;

test.each([
  ['go 1.26.20', 'go 1.26.2'],
  ['go 1.26.2', 'go 1.26'],
  ['max_backups = 5', 'backups = 5'],
  ['backups = 5.5', 'backups = 5'],
  ['backups = 5 * 60', 'backups = 5'],
  ['x = -5', '5'],
  ['run lint-staged', 'run lint'],
  ['größe = 1', 'e = 1'],
  ['defsend', 'def send'],
  ['# backups = 5', 'backups = 5'],
  ['"""backups = 5"""', 'backups = 5'],
])('%j does not hold %j', (code, quote) => expect(times(code, quote)).toBe(0));

test.each([
  ['backups=5  # five', 'backups = 5'],
  ['f(\r\n  a,\r\n  b,\r\n)', 'f(a, b)'],
  ['f(a, b)', 'f(a, b,)'],
  ["x = 'a'", 'x = "a"'],
  ['"react": "^18.3.1"', '"react": "^18.'],
  ['FROM node:20-alpine', 'node:20'],
  [`port=\${PORT:-80}`, '80'],
  ['url = "http://a/#b"', '"http://a/#b"'],
])('%j holds %j', (code, quote) => expect(times(code, quote)).toBe(1));

test.each([
  ['classes', 'class A:\n    n = 1\n\n    m = 2\nclass B:\n    n = 2\n', 'class A'],
  ['a wrapped signature', 'def a(\n    x,\n):\n    n = 1\ndef b():\n    n = 2\n', 'def a'],
  ['JSON', '{\n "a": {\n  n = 1\n },\n "b": {\n  n = 2\n }\n}', '"a"'],
  ['braces on their own line', 'class A\n{\n  n = 1;\n}\nclass B\n{\n  n = 2;\n}', 'class A'],
  ['a string at the margin', 'class A:\n    s = """\ntext\n\nmore\n"""\n    n = 1\nclass B:\n    n = 2\n', 'class A'],
  ['a string', 's = """\ntable a (\n  n = 1\n)\ntable b (\n  n = 2\n)"""', 'table a'],
  ['TOML', '[a]\nn = 1\n\n[b]\nn = 2\n', '[a]'],
])('"after" ends with its block in %s', (_, code, after) => {
  expect([times(code, 'n = 1', { after }), times(code, 'n = 2', { after })]).toEqual([1, 0]);
});

test('any run of tokens is found, however the code is spaced', () => {
  const token = fc.constantFrom('a', 'bc', '12', '(', ')', '=', ';', '"', '{', '}');
  fc.assert(
    fc.property(
      fc.array(fc.tuple(token, fc.constantFrom(' ', '\n', '\t ')), { minLength: 1 }),
      fc.nat(),
      (pairs, from) => {
        const code = pairs.flat().join('');
        const quote = tokensOf(code)
          .slice(from % pairs.length)
          .join(' ');
        expect(times(code, quote, {}, 'a.unknown')).toBeGreaterThan(0);
      },
    ),
  );
});
