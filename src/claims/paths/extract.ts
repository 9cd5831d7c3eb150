// Finds the paths that a text names.

import { type Block, isProse } from '../../markdown/blocks.ts';
import type { Document } from '../../markdown/document.ts';
import { blankOut, codeSpans, commentSpans } from '../../markdown/inline.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { remember } from '../../util/collections.ts';
import { spanAt } from '../../util/spans.ts';
import { type Claim, claimAt } from '../claim.ts';
import { isShellBlock } from '../commands/shell.ts';
import { referencePacking } from './packed-references.ts';
import type { PathReference } from './reference.ts';
import { amongWords, inCode } from './spellings.ts';

/** "This file or folder exists." */
export interface PathClaim extends Claim {
  kind: 'path';
  reference: PathReference;
}

const PLAIN_FENCES = new Set(['text', 'txt', 'plain', 'plaintext', 'tree']);
const COMMENT_LINE = /^[ \t]*(?:\/\/|#|--) .*/gm;
const LABEL = /^(\*\*|`)([\w-]+)\1/;

const known = new WeakMap<Document, PathReference[]>();

export const extractPaths = (file: MemoryFile): PathClaim[] =>
  pathReferences(file.document).map((reference) => ({ ...claimAt('path', file, reference), reference }));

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
  const { blocks, cache, source } = document;
  const links = document.links.map(
    (link): PathReference => ({ ...link, path: link.path.replace(/:\d[\d:-]*$|(?<=.)\/$/, ''), form: 'link' }),
  );
  const searchBlock = (at: number) => inBlock(document, blocks[at] as Block).filter(isConcrete);
  const others = cache.getPacked(
    () => ['paths', blocks.length, document.id],
    () => blocks.map((_, at) => searchBlock(at)),
    referencePacking(source.text, searchBlock),
  );
  return [...links.filter(isConcrete), ...others.flat()].sort((a, b) => a.start - b.start);
}
