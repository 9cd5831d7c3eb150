import { remember } from '../util/collections.ts';
import type { Document } from './document.ts';

/** A document's words as numbers, without markup, letter case or punctuation. */
export interface Words {
  hashes: Int32Array;
  starts: Int32Array;
  /** How much each counts towards a passage: 2 for a word, 1 for a CJK character, 0 in code and headings. */
  weights: Uint8Array;
}

const isIdeograph = (code: number) => (code >= 0x3041 && code <= 0x9fff) || (code >= 0x0e01 && code <= 0x0e5b);
const BACKTICK = 96;

/** The code of a letter or digit that is part of a word, with ASCII in lower case; otherwise 0. */
function letterOf(code: number): number {
  if (code < 0xc0) return ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 48 && code <= 57) ? code | 32 : 0;
  return (code < 0x2000 && !isIdeograph(code)) || (code >= 0xac00 && code <= 0xd7a3) ? code : 0;
}

const ASCII_LETTERS = Uint8Array.from({ length: 0xc0 }, (_, code) => letterOf(code));

const known = new WeakMap<Document, Words>();

export const wordsOf = (document: Document): Words => remember(known, document, () => hashWords(document));

function hashWords({ source: { text }, blocks }: Document): Words {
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
    const { end } = block;
    let weight = isProse ? 1 : 0;
    for (let at = block.start; at < end; at += 1) {
      const start = at;
      let hash = 0;
      let code = text.charCodeAt(at);
      while (at < end) {
        const letter = code < 0xc0 ? (ASCII_LETTERS[code] as number) : letterOf(code);
        if (letter === 0) break;
        hash = (Math.imul(hash, 31) + letter) | 0;
        at += 1;
        code = text.charCodeAt(at);
      }
      if (at > start) add(hash, start, weight * 2);
      if (code === BACKTICK && isProse) weight = 1 - weight;
      else if (code > 0xe00 && at < end && isIdeograph(code)) add(code, at, weight);
    }
  }
  return { hashes: hashes.slice(0, count), starts: starts.slice(0, count), weights: weights.slice(0, count) };
}
