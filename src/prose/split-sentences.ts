// Cuts paragraphs and list items into sentences.

import type { Block } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import { blankOut, codeSpans, commentSpans } from '../markdown/inline.ts';
import { spanAt } from '../util/spans.ts';
import { type Heading, toHeading } from './headings.ts';
import { LONGEST_SENTENCE, withoutMarkup } from './plain-text.ts';
import { Sentence } from './sentence.ts';

/** A full stop, or a line end that is no wrapping: before a label or mark, or between a short line and a capital. */
const BOUNDARY =
  /(?<!\be\.g|\bi\.e|\betc|\bvs|\bcf)[.!?][*_)]{0,3}(?=\s)|[。！？]|\n(?=[ >]{0,12}(?:\*\*[A-Z]|[|✅❌⚠]))|\n(?<=^.{0,50}\n)(?=[A-Z])/gmu;
const QUOTATION = /"[^"]{1,200}"|“[^“”]{1,200}”/g;

function split(document: Document, block: Block, headings: readonly Heading[]): Sentence[] {
  const whole = document.source.slice(block);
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
    return new Sentence(document, block, headings, {
      ...spanAt(block.start + start, own),
      words: withoutMarkup(own.replace(/\0+/g, '\0')),
      text: withoutMarkup(written.slice(start, end).replaceAll('`', '')),
    });
  });
}

/** In the order of the text. Headings, tables, code blocks and comments hold none. */
export function sentencesOf(document: Document): Sentence[] {
  let headings: Heading[] = [];
  return document.blocks.flatMap((block) => {
    if (block.kind === 'heading') headings = [...headings.filter(({ level }) => level < block.level), toHeading(block)];
    const isText = block.kind === 'item' || (block.kind === 'paragraph' && !block.text.startsWith('|'));
    return isText ? split(document, block, headings) : [];
  });
}
