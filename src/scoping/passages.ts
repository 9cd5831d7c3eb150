// Passages from the parse that an audit already has, so that the advice rules do not load remark.
import type { Block } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import { sectionsOf } from '../markdown/sections.ts';
import { nameOf } from '../util/paths.ts';
import type { Passage } from './scopes.ts';

export const mainPassages = (document: Document): (Passage & { heading: Block })[] =>
  sectionsOf(document).map((section) => ({ ...section, bodyStart: section.heading.end }));

/** A whole file, under its title or else its name. */
export function wholePassage(document: Document, path: string): Passage & { heading: Block | undefined } {
  const first = document.blocks.find(({ kind }) => kind !== 'html');
  const heading = first?.kind === 'heading' ? first : undefined;
  return {
    heading,
    title: heading?.text ?? nameOf(path).replace(/\.md$/, '').replace(/[-_]/g, ' '),
    start: document.bodyStart,
    bodyStart: heading?.end ?? document.bodyStart,
    end: document.source.text.length,
  };
}
