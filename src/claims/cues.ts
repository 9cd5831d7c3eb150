// The one reader of the text around a claim: its sentence, its clause, and the cue words in them.

import type { Document } from '../markdown/document.ts';
import { blankOut, codeSpans } from '../markdown/inline.ts';
import { leadIns } from '../markdown/lead-ins.ts';
import type { Wording } from '../repository/written.ts';
import { once, remember } from '../util/collections.ts';
import { type Span, spanAt, spanHolding } from '../util/spans.ts';
import { withSingleSpaces } from '../util/words.ts';
import { CLAUSE_OPENERS, CUE_WORDS, type CueWords } from './cue-words.ts';

interface Cue {
  test(text: string): boolean;
}

/** Finds whole English words, parted by `|` or a line end, and Chinese, Japanese or Korean words anywhere. */
export function cue(english: string, cjk: string): Cue {
  // Two small patterns without the `i` flag compile many times faster than one with it, and only when needed.
  const inEnglish = once(() => new RegExp(`\\b(?:${english.replace(/\s*\n\s*/g, '|')})\\b`));
  const inCjk = once(() => new RegExp(cjk));
  return {
    test: (text) =>
      inEnglish().test(text.toLowerCase().replace(/[^\0-\x7f]/g, '~')) ||
      (/[^\0-\x7f]/.test(text) && inCjk().test(text)),
  };
}

type CueList = keyof typeof CUE_WORDS;

const compiled = new Map<CueList, Cue>();
const MATCHES_NOTHING = '(?!)';

/** Whether a text holds a word of the list, in any language. */
export function hasCue(list: CueList, text: string): boolean {
  return remember(compiled, list, () => {
    const { en, ...others }: CueWords = CUE_WORDS[list];
    return cue(en, Object.values(others).join('|') || MATCHES_NOTHING);
  }).test(text);
}

/** Bounds the text that is read around a claim in a very long block. */
const MOST_CHARACTERS = 400;
/** In a long sentence or row, a word further off than this many characters is about something else. */
const CUE_DISTANCE = 140;

/** A sentence or a table row. */
interface Passage extends Span {
  /** With code blanked out, so that a name such as `old.ts` is no cue. */
  text: string;
}

function passageAround({ source, blocks }: Document, span: Span): Passage {
  const line = source.lineSpan(source.lineOf(span.start));
  const block = spanHolding(blocks, span.start);
  const isByLine = !block || block.kind === 'code' || source.text[line.start] === '|';
  const outer = isByLine ? line : block;
  const from =
    outer.end - outer.start > 8 * MOST_CHARACTERS ? Math.max(outer.start, span.start - MOST_CHARACTERS) : outer.start;
  const written = source.text.slice(from, Math.min(outer.end, span.end + 2 * MOST_CHARACTERS));
  const own = { start: span.start - from, end: Math.min(span.end - from, written.length) };
  const text = blankOut(blankOut(written, codeSpans(written), '\0'), [own], '\0')
    .replace(/[*_]/g, ' ')
    .replace(/(?<![\w./-])[\w.-]*\/[\w./-]*\.\w+/g, (path) => '\0'.repeat(path.length));
  const ends = [...text.matchAll(/(?<!\be\.g|\bi\.e|\betc|\bvs)[.!?](?=\s)|[。！？]/g)].map(({ index }) => index + 1);
  const start = Math.max(
    ends.findLast((end) => end <= own.start) ?? 0,
    text.lastIndexOf(' ', own.start - CUE_DISTANCE),
  );
  const end = Math.min(
    ends.find((at) => at >= own.end) ?? text.length,
    // `>>> 0` turns "not found" into a very large number.
    text.indexOf(' ', own.end + CUE_DISTANCE) >>> 0,
  );
  const sentence = text.slice(start, end);
  return { start: from + end - sentence.trimStart().length, end: from + end, text: sentence.trimStart() };
}

const CLAUSE_END = new RegExp(String.raw`[;；]|\b(?:${CLAUSE_OPENERS})\b`, 'g');
/** The languages of fences in which every word is read. In the others only comments are, since `once` may be code. */
const WORDY_FENCE = /^(?:|text|txt|plain|plaintext|tree|sh|bash|zsh|fish|shell|console|terminal)$/;
const COMMENT = /(?<!\S)(?:#|\/[/*]|-- ).*/;
const MOST_LINES_ABOVE = 12;
/** How far from a claim its successor is looked for, within its paragraph, item or row. */
const SUCCESSOR_DISTANCE = 600;

/** The text that speaks of a claim. Code and the claim itself are blanked out, so that `old.ts` is no cue. */
interface Surroundings {
  /** The part of its sentence that speaks of it. In a fence, its line. */
  clause: string;
  /** The clause up to the claim, and from its end on. */
  before: string;
  after: string;
  /** Where the clause is in the text. */
  span: Span;
  /** In a fence: the nearest comment above, or else the introduction. */
  label: string;
  /** The last sentence before its list, table or fence. */
  intro: string;
  heading: string;
}

function commentAbove({ source }: Document, fence: Span, offset: number): string | undefined {
  const own = source.lineOf(offset);
  for (let line = own - 1; line >= Math.max(source.lineOf(fence.start), own - MOST_LINES_ABOVE); line -= 1) {
    const text = source.line(line).slice(0, MOST_CHARACTERS).trim();
    if (COMMENT.exec(text)?.index === 0) return text;
  }
  return undefined;
}

export function readAround(document: Document, span: Span): Surroundings {
  const { start, text: sentence } = passageAround(document, span);
  const [from, to] = [span.start - start, span.end - start];
  // In prose, a remark in brackets belongs to what stands just before it.
  const remarks = [...sentence.matchAll(/[(（][^()（）]*[)）]/g)]
    .map(({ 0: remark, index }) => spanAt(index, remark))
    .filter(
      (remark) => remark.end <= from || (remark.start >= to && /[^\s\0,]/.test(sentence.slice(to, remark.start))),
    );
  const block = spanHolding(document.blocks, span.start);
  const isSample = block?.kind === 'code' && !WORDY_FENCE.test(block.language);
  const code = { start: 0, end: isSample ? (COMMENT.exec(sentence)?.index ?? sentence.length) : 0 };
  const text = blankOut(blankOut(sentence, block?.kind === 'code' ? [] : remarks), [code]);
  const ends = [...text.matchAll(CLAUSE_END)].map(({ index }) => index);
  const [first, last] = [ends.findLast((end) => end < from) ?? 0, ends.find((end) => end >= to) ?? text.length];
  const { heading, intro } = leadIns(document, span.start);
  const introduction = intro
    ? withSingleSpaces(passageAround(document, { start: intro.end - 1, end: intro.end }).text)
    : '';
  return {
    clause: withSingleSpaces(text.slice(first, last)),
    before: withSingleSpaces(text.slice(first, from)),
    after: withSingleSpaces(text.slice(to, last)),
    span: { start: start + first, end: start + last },
    label: block?.kind === 'code' ? (commentAbove(document, block, span.start) ?? introduction) : '',
    intro: introduction,
    heading: heading?.text.slice(0, MOST_CHARACTERS).replace(/`[^`]*`/g, '') ?? '',
  };
}

/** Words which show that the text does not state a claim as a fact of today. */
export interface Excuse {
  cues: CueList;
  in: readonly Exclude<keyof Surroundings, 'span'>[];
  reason: string;
  /** It does not count against something that history held under this very name. */
  onlyIfWeak?: boolean;
}

export const CALLED_GONE = 'the text calls it removed, or warns against it';
export const MAY_BE_EXAMPLE = { reason: 'the text may give it as an example', onlyIfWeak: true };

/** These excuse a claim of any kind. */
const EXCUSES: readonly Excuse[] = [
  { cues: 'gone', in: ['clause'], reason: CALLED_GONE },
  { cues: 'pastSection', in: ['heading', 'intro'], reason: CALLED_GONE },
  { cues: 'counterexample', in: ['label'], reason: CALLED_GONE },
  {
    cues: 'planned',
    in: ['clause'],
    reason: 'the text says that it is yet to be added, or belongs to another project',
  },
  { cues: 'example', in: ['before'], reason: 'the text gives it as an example' },
];

/** The reason of the first excuse that fits: of those for any claim, and then of `own`. */
export function excuseFor(document: Document, span: Span, own: readonly Excuse[] = [], isWeak = true) {
  const around = readAround(document, span);
  const fits = (excuse: Excuse) =>
    (isWeak || !excuse.onlyIfWeak) && excuse.in.some((part) => around[part] && hasCue(excuse.cues, around[part]));
  return [...EXCUSES, ...own].find(fits)?.reason;
}

/** What dates a claim: its sentence, and a title such as "Removed" that it may have been filed under since. */
export function wordingOf(document: Document, span: Span): Wording {
  const { heading, intro } = leadIns(document, span.start);
  const title = [intro, heading].find((lead) => lead && hasCue('pastSection', lead.text));
  const { source } = document;
  return { text: source.slice(passageAround(document, span)), under: title && source.slice(title) };
}

/** The paragraph, item, fence or row that holds a span, without the span itself. */
export function blockAround({ source, blocks }: Document, span: Span): string {
  const line = source.lineSpan(source.lineOf(span.start));
  const { start, end } = (source.text[line.start] !== '|' && spanHolding(blocks, span.start)) || line;
  const before = source.text.slice(Math.max(start, span.start - SUCCESSOR_DISTANCE), span.start);
  return `${before}\n${source.text.slice(span.end, Math.min(end, span.end + SUCCESSOR_DISTANCE))}`;
}
