import type { Lexer, MarkedToken, Token } from 'marked';
import { LIMITS } from '../util/limits.ts';
import type { Span } from '../util/spans.ts';
import { newLexer } from './lexer.ts';
import type { Source } from './source.ts';

/** A run of text with no block inside it. */
export interface Block extends Span {
  /** `item` is the text of a list item. Tables are paragraphs, as they are to the client. */
  kind: 'heading' | 'paragraph' | 'item' | 'code' | 'html' | 'definition';
  /** The content, without the markers of this block and of those around it. */
  text: string;
  /** 1 to 6 for a heading, otherwise 0. */
  level: number;
  /** How many lists are around it. */
  listDepth: number;
  isTopLevel: boolean;
  /** The first word after a code fence. */
  language: string;
}

/** A text with its blocks. The analyses that `Document` offers take this, so that they need not import it. */
export interface ParsedText {
  source: Source;
  blocks: readonly Block[];
}

export interface Structure {
  blocks: Block[];
  /** A lexer that knows the file's link definitions. */
  lexer: Lexer;
}

const KINDS: Record<string, Block['kind'] | undefined> = {
  heading: 'heading',
  paragraph: 'paragraph',
  text: 'item',
  code: 'code',
  html: 'html',
  def: 'definition',
};

/** Why text is too much to parse in linear time, if it is. */
export function exceededLimit(body: string): string | undefined {
  if (body.length > LIMITS.parsedCharacters) return 'it is too long';
  const deepMarkers = new RegExp(`^[ \\t]*(?:(?:>|[-*+] |\\d{1,9}[.)] )[ \\t]*){${LIMITS.nesting + 1}}[^-*+\\s]`, 'm');
  const deepIndent = new RegExp(`^[ \\t]{${LIMITS.nesting * 4},}(?:[-*+]|\\d+[.)]) `, 'm');
  if (deepMarkers.test(body) || deepIndent.test(body)) return 'its quotes or lists are nested too deeply';
  if (body.length < LIMITS.blockLines * 2) return undefined;
  let [run, breaks, wasQuoted] = [0, 0, false];
  for (const line of body.split('\n')) {
    const isQuoted = /^[\s\d.)*+-]{0,200}>/.test(line);
    run = line.trim() ? run + 1 : 0;
    // The lexer reads a quote anew at each line that goes on without its marker.
    breaks = run === 0 ? 0 : breaks + Number(wasQuoted && !isQuoted);
    wasQuoted = isQuoted;
    if (breaks > LIMITS.quoteBreaks) return 'one of its quotes has too many lines without a >';
    if (run > LIMITS.blockLines) return 'one of its lists or paragraphs has too many lines';
  }
  return undefined;
}

/** Splits `text` from `start` on into blocks. The lexer's tokens have no positions, so each is found again in the text. */
export function readBlocks(text: string, start: number): Structure {
  const lexer = newLexer();
  const blocks: Block[] = [];
  let cursor = start;

  // Inside a list or quote the lexer drops markers and widens tabs, so a token is found again by its words.
  const findWords = (raw: string): Span => {
    let first: number | undefined;
    for (const part of raw.split(hasTabs ? /\s+/ : '\n')) {
      const words = part.trim();
      const at = words ? text.indexOf(words, cursor) : -1;
      if (at < 0) continue;
      first ??= at;
      cursor = at + words.length;
    }
    return { start: first ?? cursor, end: cursor };
  };
  const hasTabs = text.includes('\t');

  const findWhole = (raw: string): Span => {
    const words = raw.trim();
    let at = cursor;
    while (at < text.length && text.charCodeAt(at) <= 32) at += 1;
    if (!text.startsWith(words, at)) return findWords(raw);
    cursor = at + words.length;
    return { start: at, end: cursor };
  };

  const walk = (tokens: Token[], listDepth: number, isTopLevel: boolean): void => {
    for (const token of tokens as MarkedToken[]) {
      if (token.type === 'list') for (const item of token.items) walk(item.tokens, listDepth + 1, false);
      else if (token.type === 'blockquote') walk(token.tokens, listDepth, false);
      else if (token.type === 'hr') findWhole(token.raw);
      const kind = KINDS[token.type];
      if (!kind) continue;
      const span = findWhole(token.raw);
      blocks.push({
        kind,
        start: span.start,
        end: span.end,
        text: 'text' in token ? token.text : token.raw,
        level: token.type === 'heading' ? token.depth : 0,
        listDepth,
        isTopLevel,
        language: token.type === 'code' ? (/^[\w+-]*/.exec(token.lang ?? '')?.[0].toLowerCase() ?? '') : '',
      });
    }
  };

  walk(lexer.blockTokens(text.slice(start), lexer.tokens), 0, true);
  return { blocks, lexer };
}

export const isProse = (block: Block): boolean =>
  block.kind === 'paragraph' || block.kind === 'item' || block.kind === 'heading';
