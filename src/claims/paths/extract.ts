// Finds the paths that a text names.

import { type Block, isProse } from '../../markdown/blocks.ts';
import type { Document } from '../../markdown/document.ts';
import { blankOut, codeSpans, commentSpans } from '../../markdown/inline.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { remember } from '../../util/collections.ts';
import { spanAt } from '../../util/spans.ts';
import { isShellBlock } from '../commands/shell.ts';
import { groupedBy, listsIn, type Neighbours } from '../neighbours.ts';
import type { PathReference } from './reference.ts';
import { amongWords, inCode } from './spellings.ts';

const PLAIN_FENCES = new Set(['text', 'txt', 'plain', 'plaintext', 'tree']);
const COMMENT_LINE = /^[ \t]*(?:\/\/|#|--) .*/gm;
const LABEL = /^(\*\*|`)([\w-]+)\1/;

const known = new WeakMap<Document, PathReference[]>();

/** In the order of the text, without placeholders. */
export const pathReferences = (document: Document): PathReference[] =>
  remember(known, document, () => findReferences(document));

function inFence(block: Block, written: string): PathReference[] {
  if (isShellBlock(block)) return amongWords(written, block.start, 'command');
  if (PLAIN_FENCES.has(block.language)) return amongWords(written, block.start, 'text', true);
  // The code of a sample is made up, but a comment may say which file it comes from.
  return [...written.matchAll(COMMENT_LINE)].flatMap(({ 0: comment, index }) =>
    amongWords(comment, block.start + index, 'text', true).filter(({ path }) => path.includes('/')),
  );
}

function inProse(block: Block, written: string): PathReference[] {
  if (!/\.[A-Za-z]|[/`]/.test(written)) return [];
  // Only a link's address is checked, so a path in its label is blanked out.
  const withoutLinks = written.includes('](')
    ? written.replace(/\[[^[\]\n]{0,300}\]\([^\s)]{0,500}\)/g, (link) => ' '.repeat(link.length))
    : written;
  const text = blankOut(withoutLinks, commentSpans(withoutLinks));
  const spans = codeSpans(text);
  const coded = spans.flatMap(({ content }) =>
    inCode(text.slice(content.start, content.end), block.start + content.start),
  );
  return coded.concat(amongWords(blankOut(text, spans), block.start, 'text', block.kind === 'html'));
}

function labelOf(document: Document, block: Block, written: string): PathReference[] {
  const [, marks = '', path] = (block.kind === 'item' && LABEL.exec(written)) || [];
  return path && leadIns(document, block.start).intro?.text.includes('/`')
    ? [{ ...spanAt(block.start + marks.length, path), path, form: 'text', shape: 'label' }]
    : [];
}

function isConcrete({ path, shape }: PathReference): boolean {
  // A route folder such as `app/[id]/page.tsx` is a real name, which only history can tell from a placeholder.
  return !isPlaceholder(shape === 'wildcard' ? path.replaceAll('*', 'a') : path.replace(/\[[a-z]\w*\](?=\/)/g, 'id'));
}

function inBlock(document: Document, block: Block): PathReference[] {
  const written = document.source.slice(block);
  if (block.kind === 'code') return inFence(block, written);
  return isProse(block) || block.kind === 'html'
    ? [...labelOf(document, block, written), ...inProse(block, written)]
    : [];
}

function findReferences(document: Document): PathReference[] {
  const links = document.links.map(
    (link): PathReference => ({ ...link, path: link.path.replace(/:\d[\d:-]*$|(?<=.)\/$/, ''), form: 'link' }),
  );
  const others = document.blocks.flatMap((block) => inBlock(document, block));
  return [...links, ...others]
    .filter((reference) => isConcrete(reference) && !isOwnTitle(document, reference))
    .sort((a, b) => a.start - b.start);
}

/** `# CLAUDE.md` names the file itself, whatever that is called by now. */
function isOwnTitle({ blocks: [first] }: Document, { path, start }: PathReference): boolean {
  return first?.kind === 'heading' && start < first.end && /^[^/]+\.md$/.test(path);
}

const knownNeighbours = new WeakMap<Document, Neighbours<PathReference>[]>();

/** The other paths of its list, its column of a table, or its pair of braces. */
export function neighboursOf(document: Document, reference: PathReference): PathReference[] {
  const finders = remember(knownNeighbours, document, () => {
    const all = pathReferences(document);
    const entries = all.filter(({ shape, form }) => (shape ? shape === 'label' : form === 'code'));
    return [
      listsIn(document, entries),
      groupedBy(all, ({ shape, start }) => (shape === 'alternative' ? start : undefined)),
    ];
  });
  return finders.flatMap((find) => find(reference));
}
