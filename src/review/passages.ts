// Splits a text into passages: the smallest blocks that can be read alone.
import { digestOf } from '../cache/cache-folder.ts';
import type { Block } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import { blankOut, codeSpans, commentSpans } from '../markdown/inline.ts';
import { leadIns } from '../markdown/lead-ins.ts';
import { remember } from '../util/collections.ts';
import { type Span, spanAt } from '../util/spans.ts';
import { escapeRegExp, withSingleSpaces } from '../util/words.ts';

export interface Passage extends Span {
  /** Follows from its words alone, so it survives re-wrapping and moving. */
  words: string;
  isCode: boolean;
  /** The titles above it, outermost first. */
  headings: string[];
  /** For a row: the head of its table. */
  tableHead?: string | undefined;
}

const ID_LENGTH = 10;
/** A longer code block is split at its blank lines, so that one edit does not void all of its answers. */
const LONGEST_WHOLE_CODE = 30;
const TABLE_RULE = /^[\s>]*\|?[\s:|-]*-[\s:]*\|[\s:|-]*$/;
/** Tags, imports and fences say nothing by themselves. */
const MARKUP = /<\/?[\w-]+(?:\s[^<>]*)?>|^\s*@\S+\s*$|^\s*(?:```|~~~).*/gm;

/** What Claude reads of a span: no comments, and no markers of a quote around it. */
export function textOf({ source }: Document, passage: Span & { isCode: boolean }): string {
  const written = source.slice(passage);
  const isQuoted = source.text.slice(source.text.lastIndexOf('\n', passage.start) + 1, passage.start).includes('>');
  const text = isQuoted ? written.replace(/\n[ \t]*(?:> ?)+/g, '\n') : written;
  if (passage.isCode || !text.includes('<!--')) return text;
  return commentSpans(blankOut(text, codeSpans(text)))
    .reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text)
    .trim();
}

const linesOf = (document: Document, span: Span): Span[] =>
  [...document.source.slice(span).matchAll(/\S.*/g)].map(({ 0: line, index }) => spanAt(span.start + index, line));

/** A comment between two lines, such as a suppression, splits no passage. */
function withoutCommentBlocks(document: Document): Block[] {
  const { source } = document;
  const blocks: Block[] = [];
  for (const block of document.blocks) {
    if (block.kind === 'html' && !textOf(document, { ...block, isCode: false })) continue;
    const last = blocks.at(-1);
    const gap = last && last.kind === block.kind && source.slice({ start: last.end, end: block.start });
    const isJoined = gap && block.kind !== 'heading' && /^[ \t]*\n(?:[ \t>]*<!--.*-->[ \t]*\n)+[ \t>]*$/.test(gap);
    if (last && isJoined && block.kind !== 'code') blocks[blocks.length - 1] = { ...last, end: block.end };
    else blocks.push(block);
  }
  return blocks;
}

function partsOf(document: Document, block: Block): (Span & Pick<Passage, 'tableHead'>)[] {
  const { source } = document;
  const written = source.slice(block);
  if (block.kind === 'code') {
    if (written.split('\n').length <= LONGEST_WHOLE_CODE) return [block];
    return [...written.matchAll(/\S.*(?:\n[ \t>]*[^\s>].*)*/g)].map(({ 0: text, index }) =>
      spanAt(block.start + index, text),
    );
  }
  const lines = written.includes('|') ? linesOf(document, block) : [];
  const rule = lines.findIndex((line, at) => at > 0 && TABLE_RULE.test(source.slice(line)));
  const [intro, head] = [lines[rule - 2], lines[rule - 1]];
  if (!head) return [block];
  const tableHead = withSingleSpaces(source.slice(head));
  const rows = lines.slice(rule + 1).map((row) => ({ ...row, tableHead }));
  return intro ? [{ start: block.start, end: intro.end }, ...rows] : rows;
}

function split(document: Document): Passage[] {
  const passages: Passage[] = [];
  let above: Block[] = [];
  for (const block of withoutCommentBlocks(document)) {
    if (block.kind === 'heading') above = [...above.filter(({ level }) => level < block.level), block];
    if (block.kind === 'heading' || block.kind === 'definition') continue;
    const [headings, isCode] = [above.map(({ text }) => text), block.kind === 'code'];
    for (const { start, end, ...part } of partsOf(document, block)) {
      const text = textOf(document, { start, end, isCode });
      if (!/[\p{L}\p{N}]/u.test(text.replace(MARKUP, ''))) continue;
      const words = digestOf(
        withSingleSpaces(text)
          .trim()
          .replace(/ ?\| ?/g, '|'),
      ).slice(0, ID_LENGTH);
      passages.push({ start, end, words, isCode, headings, tableHead: part.tableHead });
    }
  }
  return passages;
}

const known = new WeakMap<Document, Passage[]>();

export const passagesOf = (document: Document): Passage[] => remember(known, document, () => split(document));

/** The text that a passage goes on from: what introduces its list or its code, or the head of its table. */
export function introOf(document: Document, { start, tableHead }: Passage): string | undefined {
  const { intro } = leadIns(document, start);
  return tableHead ?? (intro && withSingleSpaces(textOf(document, { ...intro, isCode: false })));
}

/** Where some words stand in a passage, however they are wrapped. */
export function spansOfWords({ source }: Document, passage: Span, words: string): Span[] {
  const parts = words.trim().split(/\s+/).map(escapeRegExp);
  // Only Latin letters and digits mark a word's edge, since Chinese and Japanese put no space there.
  const [before, behind] = [
    /^\s*\w/.test(words) ? '(?<![A-Za-z0-9])' : '',
    /\w\s*$/.test(words) ? '(?![A-Za-z0-9])' : '',
  ];
  const pattern = new RegExp(before + parts.join('\\s[\\s>]*') + behind, 'g');
  return [...source.slice(passage).matchAll(pattern)].map(({ 0: text, index }) => spanAt(passage.start + index, text));
}
