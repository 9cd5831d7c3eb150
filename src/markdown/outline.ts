// The sections and addresses of a text, with exact positions, for moving them. Only this file loads remark.
import type { Heading, Nodes } from 'mdast';
import { toString as textOf } from 'mdast-util-to-string';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import type { Span } from '../util/spans.ts';

/** Whole lines: a heading and all that follows it, up to the next heading of its rank. */
export interface OutlineSection extends Span {
  title: string;
  /** Where the heading ends. */
  bodyStart: number;
  children: OutlineSection[];
}

export interface Outline {
  /** The main sections. Under a title that spans the whole file, they are its subsections. */
  sections: OutlineSection[];
  /** Each heading, under the fragment that a code host gives it. */
  anchors: { fragment: string; start: number }[];
  /** The address of each link, image and definition, as written and without angle brackets. */
  addresses: Span[];
  definitions: (Span & { label: string; isTopLevel: boolean })[];
  /** The links and images that take their address from a definition. */
  references: { label: string; start: number }[];
}

const spanOf = ({ position }: Nodes): Span => ({ start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 });

function nest(headings: readonly Heading[], text: string): OutlineSection[] {
  const sections: OutlineSection[] = [];
  const open: { depth: number; section: OutlineSection }[] = [];
  for (const heading of headings) {
    const span = spanOf(heading);
    const start = text.lastIndexOf('\n', span.start) + 1;
    for (let last = open.at(-1); last && last.depth >= heading.depth; last = open.at(-1)) {
      last.section.end = start;
      open.pop();
    }
    const section = { title: textOf(heading).trim(), start, bodyStart: span.end, end: text.length, children: [] };
    (open.at(-1)?.section.children ?? sections).push(section);
    open.push({ depth: heading.depth, section });
  }
  const [only] = sections;
  return sections.length === 1 && only?.children.length ? only.children : sections;
}

function anchorsOf(headings: readonly Heading[]): Outline['anchors'] {
  const seen = new Map<string, number>();
  return headings.map((heading) => {
    const slug = textOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const repeats = seen.get(slug) ?? 0;
    seen.set(slug, repeats + 1);
    return { fragment: repeats ? `${slug}-${repeats}` : slug, start: spanOf(heading).start };
  });
}

const addressesInHtml = (html: string, offset: number): Span[] =>
  [...html.matchAll(/<(?:a|img|source)\s[^<>]{0,500}?\b(?:href|src)=["']([^"'\n]+)/gi)].map((match) => {
    const end = offset + match.index + match[0].length;
    return { start: end - (match[1] ?? '').length, end };
  });

/** `text` has `\n` line ends. What stands before `bodyStart` is frontmatter. */
export function outlineOf(text: string, bodyStart = 0): Outline {
  const addresses: Span[] = [];
  // The tree has no position for an address, but the parser's tokens do.
  function keepAddress({ start, end }: { start: { offset: number }; end: { offset: number } }) {
    const brackets = text[start.offset] === '<' ? 1 : 0;
    addresses.push({ start: start.offset + brackets, end: end.offset - brackets });
  }
  const tree = unified()
    .use(remarkParse)
    .data('fromMarkdownExtensions', [
      { exit: { resourceDestination: keepAddress, definitionDestination: keepAddress } },
    ])
    .parse(text.slice(0, bodyStart).replace(/[^\n]/g, ' ') + text.slice(bodyStart).replace(/^\uFEFF/, ' '));

  const definitions: Outline['definitions'] = [];
  const references: Outline['references'] = [];
  const visit = (node: Nodes, isTopLevel: boolean): void => {
    const span = spanOf(node);
    if (node.type === 'definition') definitions.push({ ...span, label: node.identifier, isTopLevel });
    else if (node.type === 'linkReference' || node.type === 'imageReference')
      references.push({ label: node.identifier, start: span.start });
    else if (node.type === 'html') addresses.push(...addressesInHtml(text.slice(span.start, span.end), span.start));
    if ('children' in node) for (const child of node.children) visit(child, node.type === 'root');
  };
  visit(tree, true);

  // A footnote of one word parses as a definition, but that word is no address.
  const footnotes = definitions.filter(({ label }) => label.startsWith('^'));
  const headings = tree.children.filter((node) => node.type === 'heading');
  return {
    sections: nest(headings, text),
    anchors: anchorsOf(headings),
    addresses: addresses
      .filter(({ start }) => !footnotes.some((footnote) => footnote.start <= start && start < footnote.end))
      .sort((a, b) => a.start - b.start),
    definitions,
    references,
  };
}
