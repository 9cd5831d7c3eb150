import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchReader } from '../../src/tree/batch-output.ts';

test('blobs come out whole however the output is cut, without the missing and the large ones', () => {
  const blob = fc.option(fc.string({ unit: fc.constantFrom('a', ' ', '\n', 'é'), maxLength: 30, size: 'max' }));
  fc.assert(
    fc.property(fc.array(blob), fc.integer({ min: 1, max: 90 }), (texts, step) => {
      const entry = (text, id) =>
        text === null ? `${id} missing\n` : `${id} blob ${Buffer.byteLength(text)}\n${text}\n`;
      const output = Buffer.from(texts.map(entry).join(''));
      const seen = [];
      const read = batchReader((id, bytes) => seen.push([Number(id), bytes.toString()]), 25);
      for (let at = 0; at < output.length; at += step) read(output.subarray(at, at + step));
      expect(seen).toEqual([...texts.entries()].filter(([, text]) => text !== null && Buffer.byteLength(text) <= 25));
    }),
  );
});
