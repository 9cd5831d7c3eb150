// Finds quoted code in a file, whole tokens only. White space, the style of quotes and trailing commas don't count,
// so a formatter breaks no quote. The quick answers load this file, so it needs no package.
import { hashOfWord, withoutComments } from './code-text.ts';
import type { Span } from './spans.ts';

export interface Quote {
  quote: string;
  /** Code that it must follow, within that code's block. */
  after?: string | undefined;
  /** How many blocks further it may stand. */
  reach?: number | undefined;
  /** What `ownerAt` must give for it. */
  under?: string | undefined;
}

// Unicode's own classes take milliseconds to compile. These leave out its symbols, and the punctuation of Chinese.
const WORD = /[\w$\u00c0-\u1fff\u3040-\ud7ff]/;
const TOKEN = new RegExp(`${WORD.source}+|\\S`, 'g');
const CLOSERS = ')]}';
/** More would only be a generated file, and each costs a walk through its block. */
const MOST_ANCHORS = 100;
const LONGEST_OWNER = 200;
const STRING_INDENT = `\n${' '.repeat(32)}`;

const isWord = (character = '') => WORD.test(character);
const isQuoteMark = (character = '') => character === '"' || character === "'";

export const tokensOf = (text: string): string[] =>
  (text.match(TOKEN) ?? []).filter(
    (token, at, all) => token !== ',' || !CLOSERS.includes(all[at + 1] ?? ')') || at === 0,
  );

/** Blocks are told by their indentation, so a string that goes on at the margin must not end one. */
const indented = (string: string) => string.replaceAll('\n', STRING_INDENT);

/** The text in which quotes are sought. Its lines are those of the file. */
export const quotableText = (text: string, path: string): string =>
  withoutComments(text.replace(/\r\n?/g, '\n'), path, indented);

function afterSpace(code: string, from: number): number {
  let at = from;
  while (code.charCodeAt(at) <= 32) at += 1;
  return at;
}

/** Where the tokens end if they start here, or -1. */
function endOf(code: string, start: number, tokens: readonly string[]): number {
  let at = start;
  for (const token of tokens) {
    at = afterSpace(code, at);
    if (code[at] === ',' && CLOSERS.includes(token)) at = afterSpace(code, at + 1);
    if (!code.startsWith(token, at) && !(isQuoteMark(token) && isQuoteMark(code[at]))) return -1;
    at += token.length;
    if (isWord(token[0]) && isWord(code[at])) return -1;
  }
  return at;
}

/** `lint` is not in `lint-staged`, nor `1.26` in `1.26.2`, nor `= 5` in `= 5 * 60`. */
function isWhole(code: string, { start, end }: Span): boolean {
  const [first = '', last = ''] = [code[start], code[end - 1]];
  const [before, behind] = [code.slice(Math.max(0, start - 2), start), code.slice(end, end + 5)];
  if (isWord(first) && (isWord(before.at(-1)) || /\w-$/.test(before))) return false;
  // In the shell's `${PORT:-80}` the dash is no minus.
  if (/\d/.test(first) && /(?:\d\.|(?<!:)-)$/.test(before)) return false;
  if (isWord(last) && (/\d/.test(last) ? /^-\d/ : /^-\w/).test(behind)) return false;
  return !(/\d/.test(last) && /^(?:\.\d| ?(?:[*/+]|<<) ?\d)/.test(behind));
}

function spansOf(code: string, text: string): Span[] {
  const tokens = tokensOf(text);
  const [first] = tokens;
  const spans: Span[] = [];
  for (const opener of !first ? [] : isQuoteMark(first) ? ['"', "'"] : [first])
    for (let start = code.indexOf(opener); start >= 0; start = code.indexOf(opener, start + opener.length)) {
      const end = endOf(code, start, tokens);
      if (end >= 0 && isWhole(code, { start, end })) spans.push({ start, end });
    }
  return spans.sort((a, b) => a.start - b.start);
}

const lineStartAt = (code: string, offset: number) => (offset > 0 ? code.lastIndexOf('\n', offset - 1) + 1 : 0);

/** -1 for a blank line. */
function indentAt(code: string, lineStart: number): number {
  let at = lineStart;
  while (code[at] === ' ' || code[at] === '\t') at += 1;
  return at >= code.length || code[at] === '\n' ? -1 : at - lineStart;
}

/** A block ends where a line that is no deeper than its first follows a deeper, a closing or a blank one. */
function blockFrom(code: string, { start, end }: Span, reach: number): Span {
  const own = indentAt(code, lineStartAt(code, start));
  let [left, mayEnd] = [reach, false];
  for (let at = code.indexOf('\n', end) + 1; at > 0; at = code.indexOf('\n', at) + 1) {
    const indent = indentAt(code, at);
    const isInner = indent < 0 || indent > own || CLOSERS.includes(code.charAt(at + indent));
    if (!isInner && (mayEnd || indent < own) && --left < 0) return { start: end, end: at };
    mayEnd = isInner;
  }
  return { start: end, end: code.length };
}

/** Where a quote may stand: in the blocks that `after` starts, or else anywhere. */
export const scopesOf = (code: string, { after, reach = 0 }: Omit<Quote, 'quote'>): Span[] =>
  after === undefined
    ? [{ start: 0, end: code.length }]
    : spansOf(code, after)
        .slice(0, MOST_ANCHORS)
        .map((anchor) => blockFrom(code, anchor, reach));

/** Stands for the line that a place is indented under, such as the head of its function, up to any parameters. */
export function ownerAt(code: string, offset: number): string {
  let at = lineStartAt(code, offset);
  const own = indentAt(code, at);
  while (at > 0 && own > 0) {
    at = lineStartAt(code, at - 1);
    const indent = indentAt(code, at);
    if (indent < 0 || indent >= own || '{)]}'.includes(code.charAt(at + indent))) continue;
    const [head = ''] = code.slice(at, at + LONGEST_OWNER).split(/[(\n]/, 1);
    return hashOfWord(tokensOf(head).filter(isWord).join(' ')).toString(36);
  }
  return '';
}

/** `code` comes from `quotableText`. */
export function placesOf(code: string, sought: Quote): Span[] {
  const spans = spansOf(code, sought.quote);
  const scopes = spans.length > 0 ? scopesOf(code, sought) : [];
  return spans.filter(
    ({ start }) =>
      scopes.some((scope) => scope.start <= start && start < scope.end) &&
      (sought.under === undefined || ownerAt(code, start) === sought.under),
  );
}

export function lineAt(code: string, offset: number): number {
  let line = 1;
  for (let at = code.indexOf('\n'); at >= 0 && at < offset; at = code.indexOf('\n', at + 1)) line += 1;
  return line;
}
