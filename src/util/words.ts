/** Groups digits by hand: starting Intl costs more than the rest of a small report. */
export const digits = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');

/** "1 file", "1,200 files". */
export const count = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${digits(amount)} ${amount === 1 ? noun : plural}`;

export const percent = (share: number): string => `${Math.round(share * 100)}%`;

export const shorten = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;

/** Joins up to `most` items and counts the rest. */
export function listOf(items: readonly string[], most = 3): string {
  const rest = items.length - most;
  return rest > 0 ? `${items.slice(0, most).join(', ')} and ${digits(rest)} more` : items.join(', ');
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

export function occurrences(text: string, part: string): number {
  let found = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) found += 1;
  return found;
}

/** Drops the given characters from the end. A `[…]+$` pattern would take quadratic time on a long run. */
export function trimEndOf(text: string, characters: string): string {
  let end = text.length;
  while (end > 0 && characters.includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end);
}

/** Replaces each run of white space by one space. Passing over those that already are one is many times quicker. */
export const withSingleSpaces = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, ' ');
