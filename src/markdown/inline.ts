import type { Span } from '../util/spans.ts';

export interface CodeSpan extends Span {
  /** What is between the backticks, without padding. */
  content: Span;
}

/** Each length may cost a search of the whole text, and nobody writes a code span with more backticks. */
const LONGEST_FENCE = 10;

/** The code spans of `text`, with `offset` added to their positions. */
export function codeSpans(text: string, offset = 0): CodeSpan[] {
  const spans: CodeSpan[] = [];
  const endOfRun = (start: number) => {
    let end = start + 1;
    while (text[end] === '`') end += 1;
    return end;
  };
  // Remembering the lengths that found no closer keeps the search from starting over for each.
  let unclosed: Set<number> | undefined;
  for (let open = text.indexOf('`'); open >= 0; ) {
    let next = endOfRun(open);
    const length = next - open;
    let close =
      text[open - 1] === '\\' || length > LONGEST_FENCE || unclosed?.has(length) ? -2 : text.indexOf('`', next);
    while (close >= 0 && endOfRun(close) - close !== length) close = text.indexOf('`', endOfRun(close));
    if (close === -1) unclosed = (unclosed ?? new Set<number>()).add(length);
    if (close >= 0) {
      const inner = text.slice(next, close);
      const start = offset + close - inner.trimStart().length;
      next = close + length;
      spans.push({ start: offset + open, end: offset + next, content: { start, end: start + inner.trim().length } });
    }
    open = text.indexOf('`', next);
  }
  return spans;
}

/** The `<!-- … -->` comments of `text`. */
export function commentSpans(text: string, offset = 0): Span[] {
  const spans: Span[] = [];
  for (let start = text.indexOf('<!--'); start >= 0; ) {
    const close = text.indexOf('-->', start + 4);
    if (close < 0) break;
    spans.push({ start: offset + start, end: offset + close + 3 });
    start = text.indexOf('<!--', close + 3);
  }
  return spans;
}

/** Replaces each span by as many `filler` characters, so that positions stay valid. */
export function blankOut(text: string, spans: readonly Span[], filler = ' '): string {
  let [result, at] = ['', 0];
  for (const { start, end } of spans) {
    result += text.slice(at, start) + filler.repeat(end - start);
    at = end;
  }
  return result + text.slice(at);
}

/** `text` with spaces in the place of its code spans and comments. */
export function withoutCodeAndComments(text: string): string {
  const withoutCode = blankOut(text, codeSpans(text));
  return blankOut(withoutCode, commentSpans(withoutCode));
}
