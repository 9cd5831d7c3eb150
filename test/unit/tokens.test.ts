import fc from 'fast-check';
import { getEncoding } from 'js-tiktoken';
import { expect, test } from 'vitest';
import { countTokens } from '../../src/tokens/count.ts';

const reference = getEncoding('cl100k_base');
const expected = (text) => reference.encode(text, [], []).length;

test('counts any text as js-tiktoken does', () => {
  const part = fc.oneof(
    fc.lorem(),
    fc.string(),
    fc.string({ unit: 'binary' }),
    fc.constantFrom(' ', '\n', '\r\n', "'S", "'ll", '—', '→', '²', '─', '設計する', '🙂', '<|endoftext|>', '12345'),
  );
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      expect(countTokens(parts.join(''))).toBe(expected(parts.join('')));
    }),
  );
});

test('no character that takes the ASCII path is a letter or a digit', () => {
  for (let code = 0x80; code < 0x2c00; code += 1) {
    const text = `a${String.fromCharCode(code)}b1${String.fromCharCode(code)}2`;
    expect(countTokens(text), code.toString(16)).toBe(expected(text));
  }
});

test('a long run without a break is close to the exact count', () => {
  const text = '設計する'.repeat(200);
  expect(Math.abs(countTokens(text) - expected(text))).toBeLessThanOrEqual(2);
});
