import type { Lexer, Token } from 'marked';
import { LIMITS } from '../util/limits.ts';
import type { Span } from '../util/spans.ts';
import { occurrences } from '../util/words.ts';
import { type Block, isProse, type Structure } from './blocks.ts';
import { blankOut, codeSpans, commentSpans } from './inline.ts';

/** An `@word` in a place where the client looks for imports. The span starts at the `@`. */
export interface Mention extends Span {
  /** What follows the `@`, as the client cuts it. */
  word: string;
  block: Block;
}

const PART_CHARACTERS = 2000;
const MENTION = /(?<!\S)@((?:[^\s\\]|\\ )+)/g;

/** A word, and how many `@` of its block come before it. The lexer gives no positions, so that count finds it again. */
type Found = [word: string, atSignsBefore: number];

function scan(text: string, atSignsBefore: number, searched = text): Found[] {
  let [counted, before] = [0, atSignsBefore];
  return [...searched.matchAll(MENTION)].map((match) => {
    before += occurrences(text.slice(counted, match.index), '@');
    counted = match.index;
    return [match[1] ?? '', before];
  });
}

function scanTokens(tokens: readonly Token[], atSignsBefore: number): Found[] {
  let before = atSignsBefore;
  return tokens.flatMap((token) => {
    const start = before;
    before += occurrences(token.raw, '@');
    if (before === start || token.type === 'image') return [];
    if (token.type === 'text') return scan(token.raw, start);
    return 'tokens' in token && token.tokens ? scanTokens(token.tokens, start) : [];
  });
}

/** The inline lexer is slow to start, and can be spared where every `@` is plainly in code or in a word. */
function mayImport(text: string): boolean {
  const outsideCode = blankOut(text, codeSpans(text));
  // An escape, a tag or a link's address could pair the backticks in another way.
  return /(?<![A-Za-z0-9])@/.test(/[\\<]/.test(outsideCode) || /\]\([^)]{0,500}`/.test(text) ? text : outsideCode);
}

const isPlain = (text: string) => !/[*_`[<\\]/.test(text);

/** The inline lexer takes quadratic time, so a long paragraph is cut at line ends, where markup rarely goes on. */
function partsOf(text: string): string[] {
  const parts: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = text.indexOf('\n', start + PART_CHARACTERS) + 1 || text.length;
    parts.push(text.slice(start, end));
  }
  return parts;
}

/** Too much markup for the inline lexer. Such text is searched as if it had none but code spans. */
const isTooTangled = (part: string) =>
  part.length > LIMITS.inlineCharacters || (part.match(/[*_[<]/g)?.length ?? 0) > LIMITS.inlineMarks;

function scanBlock(block: Block, lexer: Lexer): Found[] {
  const { text } = block;
  if (block.kind === 'html') {
    if (!text.trimStart().startsWith('<!--') || !text.includes('-->')) return [];
    return scan(text, 0, blankOut(text, commentSpans(text)));
  }
  if (!isProse(block)) return [];
  // The client searches the whole text of a list item too, code spans and comments included.
  const whole = block.kind === 'item' ? scan(text, 0) : [];
  let atSigns = 0;
  const inline = partsOf(text).flatMap((part) => {
    const before = atSigns;
    atSigns += occurrences(part, '@');
    if (atSigns === before || !mayImport(part)) return [];
    return isPlain(part) || isTooTangled(part)
      ? scan(part, before, blankOut(part, codeSpans(part)))
      : scanTokens(lexer.inlineTokens(part), before);
  });
  return [...whole, ...inline];
}

/** Finds mentions in the client's order. In a list item one `@` may be found twice: with and without its markup. */
export function findMentions(text: string, { blocks, lexer }: Structure): Mention[] {
  return blocks.flatMap((block) => {
    const found = block.text.includes('@') ? scanBlock(block, lexer) : [];
    if (found.length === 0) return [];
    const atSigns = [...text.slice(block.start, block.end).matchAll(/@/g)].map((match) => block.start + match.index);
    return found.map(([word, index]) => {
      const start = atSigns[index] ?? block.start;
      return { start, end: start + 1 + word.length, word, block };
    });
  });
}
