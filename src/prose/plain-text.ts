import type { Block } from '../markdown/blocks.ts';
import { withSingleSpaces } from '../util/words.ts';

/** Longer text without a full stop is data, not a sentence. The limit also bounds the time that a pattern can take. */
export const LONGEST_SENTENCE = 600;

export const withoutMarkup = (text: string): string =>
  withSingleSpaces(
    text
      .replace(/\[([^[\]]*)\]\([^\s()]*\)/g, '$1')
      .replace(/\*|(?<!\w)_+|(?<!_)_+(?!\w)|\n[ >]*>|^\[[ xX]\]/g, (mark) => (mark.startsWith('\n') ? ' ' : ''))
      .replaceAll('’', "'"),
  ).trim();

/** The text of a heading or an introduction, without markup, and no longer than a sentence may be. */
export const plainTextOf = (block: Block | undefined): string =>
  withoutMarkup(block?.text.slice(0, LONGEST_SENTENCE) ?? '');
