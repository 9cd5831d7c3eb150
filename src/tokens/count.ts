import { readFileSync } from 'node:fs';
import { assetPath } from '../util/assets.ts';
import { once } from '../util/collections.ts';
import { NO_TOKEN, RankTable } from './table.ts';

const table = once(() => new RankTable(readFileSync(assetPath('cl100k_base.bin'))));

/** cl100k_base's rule for cutting text into pieces, over the given letters and digits. */
const splitter = (letter: string, digit: string, flags: string) =>
  new RegExp(
    `'(?:[sStTmMdD]|[rRvV][eE]|[lL][lL])|[^\\r\\n${letter}${digit}]?[${letter}]+|[${digit}]{1,3}| ?[^\\s${letter}${digit}]+[\\r\\n]*|\\s*[\\r\\n]+|\\s+(?!\\S)|\\s+`,
    flags,
  );
const unicodePieces = once(() => splitter('\\p{L}', '\\p{N}', 'gu'));
const ASCII_PIECES = splitter('A-Za-z', '0-9', 'g');
// Unicode classes take long to compile. English with dashes, arrows and box lines has no need of them.
const MAY_BE_LETTER_OR_DIGIT = /[^\0-\xa9\xb7\xd7\u2010-\u205e\u2190-\u245f\u2500-\u2775\u2794-\u2bff\ufe0f]/;

/** Merging is quadratic, so a longer run without a break is counted in parts, which adds a token or two each. */
const LONGEST_PIECE = 512;
const bytes = new Uint8Array(LONGEST_PIECE * 3);
const starts = new Int32Array(bytes.length + 1);
const pairRanks = new Int32Array(bytes.length + 1);
const encoder = new TextEncoder();

/** Byte-pair merging of `bytes[0..length)`: joins the best-ranked pair of parts until none is a token. */
function merge(length: number): number {
  const ranks = table();
  if (length === 1 || ranks.rankOf(bytes, 0, length) !== NO_TOKEN) return 1;
  let parts = length;
  const rankOfPair = (part: number) =>
    part + 1 < parts ? ranks.rankOf(bytes, starts[part] as number, starts[part + 2] as number) : NO_TOKEN;
  for (let part = 0; part <= length; part += 1) starts[part] = part;
  for (let part = 0; part < length; part += 1) pairRanks[part] = rankOfPair(part);
  for (;;) {
    let best = 0;
    for (let part = 1; part < parts; part += 1)
      if ((pairRanks[part] as number) < (pairRanks[best] as number)) best = part;
    if (pairRanks[best] === NO_TOKEN) return parts;
    starts.copyWithin(best + 1, best + 2, parts + 1);
    pairRanks.copyWithin(best + 1, best + 2, parts);
    parts -= 1;
    pairRanks[best] = rankOfPair(best);
    if (best > 0) pairRanks[best - 1] = rankOfPair(best - 1);
  }
}

const counted = new Map<string, number>();
const MOST_REMEMBERED = 200_000;

function countPiece(piece: string): number {
  let tokens = counted.get(piece);
  if (tokens !== undefined) return tokens;
  tokens = 0;
  if (piece.length <= LONGEST_PIECE) tokens = merge(encoder.encodeInto(piece, bytes).written);
  else
    for (let at = 0; at < piece.length; at += LONGEST_PIECE) tokens += countPiece(piece.slice(at, at + LONGEST_PIECE));
  if (counted.size >= MOST_REMEMBERED) counted.clear();
  counted.set(piece, tokens);
  return tokens;
}

/** The number of cl100k_base tokens, as js-tiktoken counts them. Special tokens count as plain text. */
export function countTokens(text: string): number {
  let tokens = 0;
  for (const piece of text.match(MAY_BE_LETTER_OR_DIGIT.test(text) ? unicodePieces() : ASCII_PIECES) ?? []) {
    tokens += countPiece(piece);
  }
  return tokens;
}
