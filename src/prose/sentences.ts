import type { Block } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import { blankOut, codeSpans, commentSpans } from '../markdown/inline.ts';
import { remember } from '../util/collections.ts';
import { type Span, spanAt } from '../util/spans.ts';

/** A sentence of a paragraph or list item. */
export interface Sentence extends Span {
  block: Block;
  /** The headings above it, outermost first. */
  headings: readonly Block[];
  /** Without markup, and with `\0` for each code span and quotation, whose words are not the author's own. */
  words: string;
  /** Without markup, but with the text of code spans and quotations. */
  text: string;
}

/** A longer run is data. Leaving it out also bounds the time that any pattern can take on a sentence. */
const LONGEST_SENTENCE = 600;
/** A full stop, or a line end that is no mere wrapping: one before a label or mark, or between a short line and a capital. */
const BOUNDARY =
  /(?<!\be\.g|\bi\.e|\betc|\bvs|\bcf)[.!?][*_)]{0,3}(?=\s)|[。！？]|\n(?=[ >]{0,12}(?:\*\*[A-Z]|[|✅❌⚠]))|\n(?<=^.{0,50}\n)(?=[A-Z])/gmu;
const QUOTATION = /"[^"]{1,200}"|“[^“”]{1,200}”/g;

const withoutMarkup = (text: string): string =>
  text
    .replace(/\[([^[\]]*)\]\([^\s()]*\)/g, '$1')
    .replace(/\*|(?<!\w)_+|(?<!_)_+(?!\w)|\n[ >]*>|^\[[ xX]\]/g, (mark) => (mark.startsWith('\n') ? ' ' : ''))
    .replaceAll('’', "'")
    .replace(/\s+/g, ' ')
    .trim();

function split({ source }: Document, block: Block, headings: readonly Block[]): Sentence[] {
  const whole = source.slice(block);
  const code = codeSpans(whole);
  const comments = commentSpans(blankOut(whole, code));
  const written = blankOut(whole, comments);
  const masked = blankOut(blankOut(whole, code, '\0'), comments).replace(QUOTATION, (quoted) =>
    '\0'.repeat(quoted.length),
  );
  const ends = [...[...masked.matchAll(BOUNDARY)].map(({ 0: mark, index }) => index + mark.length), masked.length];
  return ends.flatMap((end, index) => {
    const piece = masked.slice(ends[index - 1] ?? 0, end);
    const own = piece.trim();
    if (!own || own.length > LONGEST_SENTENCE || own.startsWith('|')) return [];
    const start = end - piece.trimStart().length;
    return {
      ...spanAt(block.start + start, own),
      block,
      headings,
      words: withoutMarkup(own.replace(/\0+/g, '\0')),
      text: withoutMarkup(written.slice(start, end).replaceAll('`', '')),
    };
  });
}

const known = new WeakMap<Document, Sentence[]>();

/** In the order of the text. Headings, tables, code blocks and comments hold none. */
export function sentencesOf(document: Document): Sentence[] {
  let headings: Block[] = [];
  return remember(known, document, () =>
    document.blocks.flatMap((block) => {
      if (block.kind === 'heading') headings = [...headings.filter(({ level }) => level < block.level), block];
      const isText = block.kind === 'item' || (block.kind === 'paragraph' && !block.text.startsWith('|'));
      return isText ? split(document, block, headings) : [];
    }),
  );
}

/** The text of a heading or an introduction, cut to a length that any pattern can take. */
export const leadText = (block: Block | undefined): string =>
  withoutMarkup(block?.text.slice(0, LONGEST_SENTENCE) ?? '');
