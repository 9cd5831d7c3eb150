// Expands make's variables as far as that can be done without running make.
import { remember } from '../../util/collections.ts';

/** Stands for a part of a word that only make itself could tell. */
export const UNKNOWN = '\0';
/** Stands for a part whose value is known, but which a condition or the command line may set otherwise. */
export const VARYING = '\u0001';
/** Bound the work on variables that multiply each other. */
const MOST_WORDS = 2000;
const MOST_DEPTH = 30;
const MOST_CHARACTERS = 2_000_000;
const LONGEST_WORD = 500;

/** The places of the characters that stand outside any `$(…)` or `${…}`. */
function* topLevel(text: string): Generator<number> {
  let depth = 0;
  for (let at = 0; at < text.length; at += 1) {
    const character = text[at] as string;
    if (depth > 0) depth += '({'.includes(character) ? 1 : ')}'.includes(character) ? -1 : 0;
    else if (character === '\\') at += 1;
    else if (character !== '$') yield at;
    else if ('({'.includes(text[++at] ?? ' ')) depth = 1;
  }
}

/** Splits a text at any of `separators`, but not inside a reference. */
export function splitOutside(text: string, separators: string): string[] {
  const ends = [...topLevel(text)].filter((at) => separators.includes(text[at] as string));
  return [...ends, text.length].map((end, place) => text.slice((ends[place - 1] ?? -1) + 1, end));
}

/** A word as its plain texts and its references, in turn. */
function piecesOf(word: string): string[] {
  const plain = new Set(topLevel(word));
  const pieces: string[] = [];
  for (let at = 0, start = 0; at <= word.length; at += 1) {
    if (at < word.length && (at === 0 || plain.has(at) === plain.has(at - 1))) continue;
    pieces.push(word.slice(start, at));
    start = at;
  }
  return pieces;
}

/** As `patsubst` does to one word. */
function substituted(word: string, from: string, to: string): string {
  if (word.includes(VARYING)) return to.replace('%', VARYING);
  if (word.includes(UNKNOWN) || word.includes('*') || from.includes(UNKNOWN)) return to.replace('%', UNKNOWN);
  const [start = '', end] = from.split('%');
  if (end === undefined) return word === from ? to : word;
  const fits = word.length >= start.length + end.length && word.startsWith(start) && word.endsWith(end);
  return fits ? to.replace('%', () => word.slice(start.length, word.length - end.length)) : word;
}

function single(words: readonly string[] = []): string {
  const [first = '', second] = words.filter((word) => !word.includes(VARYING));
  return second === undefined ? first : UNKNOWN;
}

/** Each takes its arguments as lists of words. A filter is taken to let all through. */
const FUNCTIONS = new Map<string, (args: string[][]) => string[]>([
  ['addprefix', ([prefix, words = []]) => words.map((word) => single(prefix) + word)],
  ['addsuffix', ([suffix, words = []]) => words.map((word) => word + single(suffix))],
  ['patsubst', ([from, to, words = []]) => words.map((word) => substituted(word, single(from), single(to)))],
  ...['filter', 'filter-out', 'sort', 'strip', 'wildcard'].map(
    (name) => [name, (args: string[][]) => args.at(-1) ?? []] as const,
  ),
  ...['abspath', 'realpath'].map((name) => [name, () => [`/${UNKNOWN}`]] as const),
]);

export class MakeVariables {
  /** Every value that a variable is given, since conditions are not evaluated. */
  private readonly values = new Map<string, string[]>();
  private readonly expanded = new Map<string, string[]>();
  private charactersLeft = MOST_CHARACTERS;

  assign(name: string, value: string): void {
    remember(this.values, name, () => []).push(value);
    this.expanded.clear();
  }

  /** The words that a text may become. */
  expand(text: string, depth = 0): string[] {
    this.charactersLeft -= text.includes('$') ? text.length : 0;
    if (text.includes('$') && (depth > MOST_DEPTH || this.charactersLeft < 0)) return [UNKNOWN];
    const words = splitOutside(text, ' \t').flatMap((word) =>
      word.includes('$') ? this.expandWord(word, depth + 1) : word,
    );
    this.charactersLeft -= words.length;
    return words.length > MOST_WORDS && depth > 0
      ? [UNKNOWN]
      : words.filter(Boolean).map((word) => (word.length > LONGEST_WORD ? UNKNOWN : word));
  }

  /** The texts, with the values of all the variables that they use, directly or through others. */
  withValues(texts: readonly string[]): string[] {
    const [found, names] = [new Set(texts), new Set<string>()];
    for (const text of found)
      for (const [, name = ''] of text.matchAll(/\$[({](?:call +)?([\w.-]+)/g))
        if (names.size < names.add(name).size) for (const value of this.values.get(name) ?? []) found.add(value);
    return [...found];
  }

  private expandWord(word: string, depth: number): string[] {
    const written = piecesOf(word);
    const pieces = written.map((piece) => (piece.startsWith('$') ? this.expandReferences(piece, depth) : [piece]));
    if (pieces.length === 1) return pieces.flat();
    const varying = written.map((piece) => (piece.startsWith('$') ? VARYING : piece)).join('');
    // A list inside a word is joined to its neighbours at its ends, and its other words stand alone.
    return [
      pieces.map(single).join(''),
      varying,
      ...pieces.filter((words) => single(words) === UNKNOWN && words.length > 1).flat(),
    ];
  }

  private expandReferences(piece: string, depth: number): string[] {
    const inside = /^\$[({](.*)[)}]$/s.exec(piece)?.[1];
    // Several references in a row, as in `$(A)$(B)`, are not told apart.
    if (inside === undefined || /^[^({]*[)}]/.test(inside)) return [UNKNOWN];
    const [, name = '', rest = ''] = /^([\w.-]*)(.*)/s.exec(inside) ?? [];
    if (rest === '') return this.valueOf(name, depth);
    if (/^\s/.test(rest)) {
      const apply = FUNCTIONS.get(name);
      return apply ? apply(splitOutside(rest, ',').map((argument) => this.expand(argument, depth))) : [UNKNOWN];
    }
    const [from, to] = splitOutside(rest.slice(1), '=').map((side) => single(this.expand(side, depth)));
    if (!rest.startsWith(':') || from === undefined || to === undefined) return [UNKNOWN];
    // `$(A:.c=.o)` is short for `$(A:%.c=%.o)`.
    const stem = from.includes('%') ? '' : '%';
    return this.valueOf(name, depth).map((word) => substituted(word, stem + from, stem + to));
  }

  private valueOf(name: string, depth: number): string[] {
    const known = this.expanded.get(name);
    if (known) return known;
    const values = this.values.get(name);
    // One that no line sets comes from make, the environment or the command line.
    if (!values) return name === 'CURDIR' || name === 'PWD' ? [`/${UNKNOWN}`] : [UNKNOWN];
    // For a variable that uses itself, as in `A := $(A:.c=.o)`.
    this.expanded.set(name, [UNKNOWN]);
    const words = [...new Set(this.expand(values.join(' '), depth))];
    this.expanded.set(name, words);
    return words;
  }
}
