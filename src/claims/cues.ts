// Applies the cue words of cue-words.ts to the text around a claim.

import type { Document } from '../markdown/document.ts';
import { blankOut, codeSpans } from '../markdown/inline.ts';
import { leadIns } from '../markdown/lead-ins.ts';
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

const compiled = new Map<CueWords, Cue>();
const MATCHES_NOTHING = '(?!)';

export const hasCue = (list: keyof typeof CUE_WORDS, text: string): boolean => holdsWordOf(CUE_WORDS[list], text);

/** Whether a text holds a word of the list, in any language. */
export function holdsWordOf(words: CueWords, text: string): boolean {
  return remember(compiled, words, () => {
    const { en, ...others } = words;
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

export function passageAround({ source, blocks }: Document, span: Span): Passage {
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

/** The sentence or table row around a span, with code blanked out so that a name such as `old.ts` is no cue. */
export const sentenceAround = (document: Document, span: Span): string =>
  withSingleSpaces(passageAround(document, span).text);

const CLAUSE_END = new RegExp(String.raw`[;；]|\b(?:${CLAUSE_OPENERS})\b`, 'g');

/** The part of its sentence that speaks of a span. A remark in brackets belongs to what stands just before it. */
export function clauseAround(document: Document, span: Span): string {
  const { start, text: sentence } = passageAround(document, span);
  const [from, to] = [span.start - start, span.end - start];
  const remarks = [...sentence.matchAll(/[(（][^()（）]*[)）]/g)]
    .map(({ 0: remark, index }) => spanAt(index, remark))
    .filter(
      (remark) => remark.end <= from || (remark.start >= to && /[^\s\0,]/.test(sentence.slice(to, remark.start))),
    );
  const text = blankOut(sentence, remarks);
  const ends = [...text.matchAll(CLAUSE_END)].map(({ index }) => index);
  return withSingleSpaces(
    text.slice(
      ends.findLast((end) => end < from) ?? 0,
      ends.find((end) => end >= to),
    ),
  );
}

/** What the sentence, the introduction and the heading of a claim say about the thing that it names. */
interface Cues {
  /** It is described as removed, or as what not to use. */
  isGone: boolean;
  /** It is yet to be created or generated, is optional, or is in another project. */
  mayBeAbsent: boolean;
  /** It may only illustrate something. */
  isExample: boolean;
}

/** The reason of a verdict that `isGone` decides. */
export const CALLED_GONE = 'the text calls it removed, or warns against it';

export const cuesAround = (document: Document, span: Span): Cues =>
  cuesIn(sentenceAround(document, span), document, span);

/** Like `cuesAround`, but a word in another clause of the sentence does not count. */
export const cuesInClause = (document: Document, span: Span): Cues =>
  cuesIn(clauseAround(document, span), document, span);

function cuesIn(sentence: string, document: Document, span: Span): Cues {
  const { heading, intro } = leadIns(document, span.start);
  const introduction = intro ? sentenceAround(document, { start: intro.end - 1, end: intro.end }) : '';
  const title = heading?.text.replace(/`[^`]*`/g, '') ?? '';
  return {
    isGone: hasCue('gone', sentence) || hasCue('pastSection', title) || hasCue('pastSection', introduction),
    get mayBeAbsent() {
      return hasCue('mayBeAbsent', sentence);
    },
    get isExample() {
      return (
        hasCue('example', sentence) ||
        hasCue('example', introduction) ||
        hasCue('mayBeAbsent', introduction) ||
        hasCue('exampleSection', title)
      );
    },
  };
}
