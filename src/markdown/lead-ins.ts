import { bisect } from '../util/collections.ts';
import type { Block, ParsedText } from './blocks.ts';

/** The heading above a place, and the text that introduces its list, table or fence. */
export function leadIns({ blocks }: ParsedText, offset: number): { heading?: Block; intro?: Block } {
  const own = bisect(blocks.length, (index) => (blocks[index] as Block).end > offset);
  const block = blocks[own];
  const before = blocks.slice(Math.max(0, own - 200), own);
  const isIntroduced = block && (block.kind !== 'paragraph' || block.text.startsWith('|'));
  const previous = before.findLast((other) => other.kind !== 'item' || other.listDepth < (block?.listDepth ?? 0));
  const intro =
    isIntroduced && block.kind !== 'heading' && (previous?.kind === 'paragraph' || previous?.kind === 'item')
      ? previous
      : undefined;
  return { heading: before.findLast(({ kind }) => kind === 'heading'), intro };
}
