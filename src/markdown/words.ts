import type { Document } from './document.ts';

/** A document's words as numbers, without markup, letter case or punctuation. */
export interface Words {
  hashes: Int32Array;
  starts: Int32Array;
  /** How much each counts towards a passage: 2 for a word, 1 for a CJK character, 0 in code and headings. */
  weights: Uint8Array;
}

const isIdeograph = (code: number) => (code >= 0x3041 && code <= 0x9fff) || (code >= 0x0e01 && code <= 0x0e5b);
const isWordPart = (code: number) =>
  (code >= 97 && code <= 122) ||
  (code >= 48 && code <= 57) ||
  (code >= 0xc0 && code < 0x2000) ||
  (code >= 0xac00 && code <= 0xd7a3);

export function wordsOf({ source: { text }, blocks }: Document): Words {
  const [hashes, starts, weights] = [
    new Int32Array(text.length),
    new Int32Array(text.length),
    new Uint8Array(text.length),
  ];
  let count = 0;
  const add = (hash: number, start: number, weight: number) => {
    hashes[count] = hash;
    starts[count] = start;
    weights[count] = weight;
    count += 1;
  };
  for (const block of blocks) {
    if (block.kind === 'html' && block.text.trimStart().startsWith('<!--')) continue;
    const isProse = block.kind === 'paragraph' || block.kind === 'item' || block.kind === 'html';
    let [hash, start, inCode] = [0, -1, false];
    for (let at = block.start; at <= block.end; at += 1) {
      let code = at < block.end ? text.charCodeAt(at) : 32;
      if (code >= 65 && code <= 90) code += 32;
      if (isWordPart(code) && !isIdeograph(code)) {
        if (start < 0) start = at;
        hash = (Math.imul(hash, 31) + code) | 0;
        continue;
      }
      const counts = isProse && !inCode;
      if (start >= 0) add(hash, start, counts ? 2 : 0);
      if (isIdeograph(code)) add(code, at, counts ? 1 : 0);
      if (code === 96) inCode = !inCode;
      hash = 0;
      start = -1;
    }
  }
  return { hashes: hashes.slice(0, count), starts: starts.slice(0, count), weights: weights.slice(0, count) };
}
