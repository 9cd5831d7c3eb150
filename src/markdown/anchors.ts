// The places in a Markdown file that a link can point to.

import Slugger from 'github-slugger';
import { exceededLimit, readBlocks } from './blocks.ts';

export interface Anchors {
  /** As GitHub makes them, in the order of the text. */
  headings: string[];
  /** Set by hand, as in `<a id="x">` or `## Title {#x}`. In lower case. */
  ids: Set<string>;
}

const LONGEST_HEADING = 500;
const EXPLICIT_ID = /\b(?:id|name)\s{0,9}=\s{0,9}["']?([^\s"'<>]{1,200})|\{(?::|\/\*)? ?#([^\s{}]{1,200})/g;
const HTML_HEADING = /<h[1-6]\b[^<>]{0,300}>([\s\S]{0,500}?)<\/h[1-6]>/gi;

/** A heading as it is shown. Marks such as `*` need no care, because a slug drops them. */
const shown = (heading: string) =>
  heading
    .slice(0, LONGEST_HEADING)
    .split('`')
    .map((part, at) =>
      at % 2 === 1
        ? part
        : part
            .replace(/!\[[^[\]]*\]\([^()]*\)|<\/?[A-Za-z!][^<>]*>|&#?\w+;|\{#[^{}]*\}/g, '')
            .replace(/\](?:\([^()]*\)|\[[^[\]]*\])/g, '')
            .replace(/\b_{1,2}([^_]+)_{1,2}\b/g, '$1'),
    )
    .join('');

/** Undefined if the text is too large or too deeply nested to parse. */
export function anchorsOf(written: string): Anchors | undefined {
  const text = written.replace(/\r\n?/g, '\n');
  if (exceededLimit(text)) return undefined;
  const bodyStart = text.startsWith('---\n') ? text.indexOf('\n---', 3) + 4 : 0;
  try {
    const titles = readBlocks(text, bodyStart > 3 ? bodyStart : 0).blocks.flatMap((block) => {
      if (block.kind === 'heading') return block.text;
      if (block.kind !== 'html') return [];
      // Without a blank line before it, a heading is part of the HTML block, but other renderers show it.
      return [...block.text.matchAll(HTML_HEADING), ...block.text.matchAll(/^#{1,6} (.*)/gm)].map(([, title = '']) =>
        title.trim(),
      );
    });
    const slugger = new Slugger();
    return {
      headings: titles.map((title) => slugger.slug(shown(title))),
      ids: new Set(
        [...text.matchAll(EXPLICIT_ID)].map(([, inTag, inBraces]) => (inTag ?? inBraces ?? '').toLowerCase()),
      ),
    };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
