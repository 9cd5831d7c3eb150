import type { Edit, Span } from '../util/spans.ts';
import type { Source } from './source.ts';

/**
 * The edits that put `text` where `current` stands in a YAML value, in the quoting that is used there.
 * Undefined when the span is not simply that string, or the new text would need quotes that it cannot get.
 */
export function rewriteScalar(source: Source, span: Span, current: string, text: string): Edit[] | undefined {
  const line = source.lineSpan(source.lineOf(span.start));
  if (span.end > line.end) return undefined;
  const [before, after] = [source.text.slice(line.start, span.start), source.text.slice(span.end, line.end)];
  const quote = /["']/.exec(before.replace(/"(?:[^"\\]|\\.)*"|'[^']*'/g, ''))?.[0];
  const spell = (value: string) =>
    quote === '"' ? JSON.stringify(value).slice(1, -1) : quote ? value.replaceAll("'", "''") : value;
  if (source.slice(span) !== spell(current)) return undefined;
  const isWholeValue = /^\s*(?:-|[\w"']+\s*:)\s+$/.test(before) && /^\s*(?:#.*)?$/.test(after);
  const needsQuotes = !quote && /^[^\w./]|[\\[\]{}]|: | #/.test(text);
  if (needsQuotes && !isWholeValue && /^\s*(?:-\s+$|\w+:\s+\[)/.test(before)) return undefined;
  return [{ start: span.start, end: span.end, text: needsQuotes && isWholeValue ? JSON.stringify(text) : spell(text) }];
}
