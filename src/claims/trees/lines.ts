// Reads one line of a directory tree: how deep it is, its names, and its comment.

import { type Span, spanAt } from '../../util/spans.ts';

export interface TreeLine {
  /** A line belongs to the nearest line above it that is less deep. */
  depth: number;
  /** It starts with a branch, such as `├──` or `|--`. */
  isBranch: boolean;
  /** None if the line is prose, or a step of a diagram. */
  names: Span[];
  /** All that follows the names. */
  comment: Span;
}

const LONGEST_LINE = 500;
const TAB_WIDTH = 4;
const BRANCH = String.raw`[├└┣┗╰╠╚][─━═┬-]*|[|+\x60\\'][-─_]{2,}|[|+\x60\\]-(?= )`;
const ICON = String.raw`[\ud83c-\ud83e][\udc00-\udfff]\ufe0f?\s*`;
const PREFIX = new RegExp(String.raw`^([\s>│┃║|]*?)(?:(${BRANCH})\s*|[-*] +|(?![\s>│┃║|]))(?:${ICON})?`);
const NAME =
  /(\*\*`|\*\*(?=[\w.])|`|)((?:[\w@.+$~*/[\]\u00c0-\u1fff\u3040-\ud7a3-]|\([\w.-]+\)(?=\/)|<[^<>]+>|\{[^{}]+\}|…)+)(?:`\*\*|`)?/y;
const BETWEEN_NAMES = /\s*[,、|]\s*|\s+(?:[/+&]|and)\s+|\s+/y;
/** After a name, one space and a word make a phrase, as in "Bag Window". Anything else starts a comment. */
const GOES_ON_AS_PHRASE = /^(?: [\w"'=]|[(=?!;"'])/;

export const hasBranch = (text: string): boolean => /[├└┣┗╰╠╚]|[|+`\\]--? /.test(text);

/** Whether a name can only be a file or a folder: `src/`, `a.ts` or `.env`, but not `Makefile` or `FareError`. */
export const looksLikePath = (name: string): boolean => /\/$|\.[A-Za-z]\w{0,11}$/.test(name);

function nameAt(text: string, at: number): { name: Span; end: number } | undefined {
  NAME.lastIndex = at;
  const [, opener = '', written = ''] = NAME.exec(text) ?? [];
  const name = opener === '**' ? written.replace(/\*\*$/, '') : written;
  return /[^/-]|^\/$/.test(name) ? { name: spanAt(at + opener.length, name), end: NAME.lastIndex } : undefined;
}

/** The names from `from` on, as in `a.ts, b.ts` or `api/ ui/`, and where they end. */
function namesIn(text: string, from: number): { names: Span[]; end: number } {
  const textOf = ({ start, end }: Span) => text.slice(start, end);
  const first = nameAt(text, from);
  if (!first) return { names: [], end: from };
  const names = [first.name];
  let { end } = first;
  while (looksLikePath(textOf(names.at(-1) as Span))) {
    BETWEEN_NAMES.lastIndex = end;
    const gap = BETWEEN_NAMES.exec(text)?.[0];
    const next = gap ? nameAt(text, end + gap.length) : undefined;
    if (!next || !looksLikePath(textOf(next.name))) break;
    // In `api/   Next.js routes`, the second word only looks like a file.
    if (!gap?.trim() && /^ [\w-]+(?:\s|$)/.test(text.slice(next.end))) break;
    names.push(next.name);
    end = next.end;
  }
  const isPhrase = !looksLikePath(textOf(first.name)) && GOES_ON_AS_PHRASE.test(text.slice(end));
  return isPhrase ? { names: [], end: from } : { names, end };
}

/** Undefined for a line that only joins others, or is empty. Spans are counted from `offset`. */
export function readTreeLine(whole: string, offset: number): TreeLine | undefined {
  const text = whole.slice(0, LONGEST_LINE).trimEnd();
  const [prefix = '', indent = '', branch] = PREFIX.exec(text) ?? [];
  if (prefix.length === text.length) return undefined;
  // Behind a `│` with no branch, the comment of the line above goes on.
  const isSpillover = !branch && /[│┃║|]/.test(indent);
  const { names, end } = isSpillover ? { names: [], end: prefix.length } : namesIn(text, prefix.length);
  return {
    depth: isSpillover ? Infinity : indent.replaceAll('\t', ' '.repeat(TAB_WIDTH)).length + (branch ? 0.5 : 0),
    isBranch: branch !== undefined,
    names: names.map((name) => ({ start: offset + name.start, end: offset + name.end })),
    comment: { start: offset + end, end: offset + text.length },
  };
}
