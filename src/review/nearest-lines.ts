// The code that most likely took the place of a quote. It is only shown, and decides nothing.
import { maxBy, sum } from '../util/collections.ts';
import { lineAt, type Quote, quotableText, scopesOf, tokensOf } from '../util/quotes.ts';

const LONGEST_LINE = 2000;

/** With the `earlier` text of the file, only lines that are new count, and less likeness will do. */
export function nearestLines(
  text: string,
  path: string,
  sought: Quote,
  earlier?: string,
): { line: number; text: string } | undefined {
  const code = quotableText(text, path);
  const lines = code.split('\n').map((line) => (line.length > LONGEST_LINE ? '' : line.trim()));
  const old = new Set(
    earlier === undefined
      ? []
      : quotableText(earlier, path)
          .split('\n')
          .map((line) => line.trim()),
  );
  const tokens = [...new Set(tokensOf(sought.quote))];
  const height = sought.quote.split('\n').length;
  const blocks = sought.after
    ? scopesOf(code, sought).map(({ start, end }) => [lineAt(code, start), lineAt(code, end - 1)])
    : [];
  const isInBlock = (line: number) => blocks.some(([first = 0, last = 0]) => first <= line && line <= last);
  const whole = sum(tokens, ({ length }) => length);
  const least = whole * (earlier === undefined ? 0.5 : 0.2);

  const candidates = lines.flatMap((first, at) => {
    if (!first || (blocks.length > 0 && !isInBlock(at + 1))) return [];
    // A list that grew is a line or two longer than its quote.
    const window = height === 1 ? [first] : lines.slice(at, at + height + 1);
    const joined = window.join('\n').trim();
    if (sum(tokens, (token) => (joined.includes(token) ? token.length : 0)) < least) return [];
    if (!blocks.length && window.every((line) => old.has(line))) return [];
    const own = new Set(tokensOf(joined));
    const shared = sum(tokens, (token) => (own.has(token) ? token.length : 0));
    const start = first.includes(tokens[0] ?? '') ? 0.5 : 0;
    return shared < least
      ? []
      : { line: at + 1, text: joined, score: shared + start - joined.length / (10 * LONGEST_LINE) };
  });
  return maxBy(candidates, ({ score }) => score);
}
