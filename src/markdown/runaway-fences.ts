// Code fences that take in text which their author meant as prose.

import { type Span, spanAt } from '../util/spans.ts';
import type { Block } from './blocks.ts';
import { Document } from './document.ts';

export interface RunawayFence {
  /** The line that opens it. */
  opener: Span;
  /** `closed-late`: a fence that was meant for a later block closes it. `wrapper`: it holds the whole file. */
  kind: 'unclosed' | 'closed-late' | 'wrapper';
  /** The words after each `@` that would be an import outside the fence. */
  swallowed: string[];
}

interface Fence {
  block: Block;
  opener: Span;
  marks: string;
  isClosed: boolean;
}

function fenceOf({ source }: Document, block: Block): Fence | undefined {
  const written = source.slice(block);
  const [line, marks] = /^(`{3,}|~{3,}).*/.exec(written) ?? [];
  // Indented code that shows a fence has that fence in its text.
  if (!line || !marks || block.text.trim() === written || block.text.startsWith(`${line}\n`)) return undefined;
  const lastLine = written.slice(line.length).split('\n').at(-1) ?? '';
  const closer = lastLine.replace(/^[\s>]+/, '');
  const isClosed = closer.startsWith(marks) && /^[`~]+$/.test(closer);
  return { block, opener: spanAt(block.start, line), marks, isClosed };
}

/** The blank line keeps a leading `---` from being read as frontmatter. */
const importsIn = (text: string): string[] =>
  text.includes('@') ? new Document(Buffer.from(`\n${text}`)).mentions.map(({ word }) => word) : [];

const showsMarkdown = ({ language }: Block) => /^(md|mdx|markdown)$/.test(language);

export function runawayFencesOf(document: Document): RunawayFence[] {
  const fences = document.blocks.flatMap((block) => (block.kind === 'code' && fenceOf(document, block)) || []);
  const last = fences.at(-1);
  // One missing closer swaps the roles of all later fences, so the file ends in a bare fence that is never closed.
  const isOutOfStep = !!last && !last.isClosed && document.source.slice(last.opener).trim() === last.marks;

  return fences.flatMap(({ block, opener, marks, isClosed }): RunawayFence[] => {
    const found = (kind: RunawayFence['kind'], text: string) => [{ opener, kind, swallowed: importsIn(text) }];
    // A closer that is too short, or of the other character, must not be taken for the start of a new block.
    if (!isClosed)
      return found(
        'unclosed',
        block.text.replace(/^ *(?:`{3,}|~{3,})(.*)/m, (line, rest) => (rest.trim() ? line : '')),
      );
    if (showsMarkdown(block)) return document.blocks.length === 1 ? found('wrapper', block.text) : [];
    const lines = block.text.split('\n');
    const laterOpener = lines.findIndex((line) => line.startsWith(marks) && /^[`~]+ ?\w/.test(line));
    if (laterOpener < 0 && !isOutOfStep) return [];
    // Up to the first blank line it is taken for code, so only imports after that count as swallowed.
    const prose = lines.slice(0, laterOpener < 0 ? undefined : laterOpener);
    return prose.includes('') ? found('closed-late', prose.slice(prose.indexOf('')).join('\n')) : [];
  });
}
