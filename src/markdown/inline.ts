import type { Span } from './source.ts';

export interface CodeSpan extends Span {
  /** What is between the backticks, without padding. */
  content: Span;
}

/** The code spans of `text`, with `offset` added to their positions. */
export function codeSpans(text: string, offset = 0): CodeSpan[] {
  if (!text.includes('`')) return [];
  const runs = [...text.matchAll(/`+/g)].map((run) => ({ start: run.index, length: run[0].length, closer: -1 }));
  const nextOfLength = new Map<number, number>();
  for (let index = runs.length - 1; index >= 0; index -= 1) {
    const run = runs[index] as (typeof runs)[number];
    run.closer = nextOfLength.get(run.length) ?? -1;
    nextOfLength.set(run.length, index);
  }
  const spans: CodeSpan[] = [];
  for (let index = 0; index < runs.length; index += 1) {
    const open = runs[index] as (typeof runs)[number];
    const close = runs[open.closer];
    if (!close || text[open.start - 1] === '\\') continue;
    const inner = text.slice(open.start + open.length, close.start);
    const start = offset + close.start - inner.trimStart().length;
    spans.push({
      start: offset + open.start,
      end: offset + close.start + close.length,
      content: { start, end: start + inner.trim().length },
    });
    index = open.closer;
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
