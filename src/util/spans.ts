import { bisect } from './collections.ts';

/** Offsets into a source's text. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Puts `text` in the place of a span. */
export interface Edit extends Span {
  text: string;
}

export const spanAt = (start: number, text: string): Span => ({ start, end: start + text.length });

export const contains = (span: Span, offset: number): boolean => span.start <= offset && offset < span.end;

/** The span that holds an offset, among spans that are in order and apart. */
export function spanHolding<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  const span = spans[bisect(spans.length, (index) => (spans[index] as T).end > offset)];
  return span && span.start <= offset ? span : undefined;
}

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;
