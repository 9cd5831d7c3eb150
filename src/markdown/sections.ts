import type { Span } from '../util/spans.ts';
import type { Block, ParsedText } from './blocks.ts';

/** A heading with all that follows it, up to the next heading of its rank. */
export interface Section extends Span {
  heading: Block;
  title: string;
}

/** The sections directly below `within`. Without it, the main ones, or those below a title that spans the file. */
export function sectionsOf(document: ParsedText, within?: Section): Section[] {
  const { source, blocks } = document;
  const end = within?.end ?? source.text.length;
  const headings = blocks.filter(
    (block) =>
      block.kind === 'heading' && block.isTopLevel && block.start > (within?.heading.start ?? -1) && block.start < end,
  );
  let rank = Infinity;
  const leading = headings.filter(({ level }) => {
    const leads = level <= rank;
    rank = Math.min(rank, level);
    return leads;
  });
  const startOf = (heading: Block) => source.lineSpan(source.lineOf(heading.start)).start;
  const sections = leading.map((heading, index): Section => {
    const next = leading[index + 1];
    return {
      heading,
      title: heading.text.replace(/[*`]/g, '').trim(),
      start: startOf(heading),
      end: next ? startOf(next) : end,
    };
  });
  return !within && sections.length === 1 && headings.length > 1 ? sectionsOf(document, sections[0]) : sections;
}
