import type { Block } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import type { Span } from '../util/spans.ts';
import { plainTextOf } from './plain-text.ts';

export interface Heading extends Span {
  level: number;
  /** Without markup. */
  title: string;
}

export const toHeading = (block: Block): Heading => ({
  start: block.start,
  end: block.end,
  level: block.level,
  title: plainTextOf(block),
});

export const headingsOf = ({ blocks }: Document): Heading[] =>
  blocks.filter(({ kind }) => kind === 'heading').map(toHeading);
