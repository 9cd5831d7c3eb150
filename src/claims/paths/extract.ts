// Finds the paths that a text names.

import { isProse } from '../../markdown/blocks.ts';
import type { Document } from '../../markdown/document.ts';
import { blankOut, codeSpans, commentSpans } from '../../markdown/inline.ts';
import { linksOf } from '../../markdown/links.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { remember } from '../../util/collections.ts';
import { type Span, spanAt } from '../../util/spans.ts';
import { type Claim, claimAt } from '../claim.ts';
import { isShellBlock } from '../commands/shell.ts';

export interface PathReference extends Span {
  /** Without a line number, an anchor or a trailing slash. */
  path: string;
  /** Where it stands: as a link's address, alone in a code span, in plain prose, or among the words of a command. */
  form: 'link' | 'code' | 'text' | 'command';
}

/** "This file or folder exists." */
export interface PathClaim extends Claim {
  kind: 'path';
  reference: PathReference;
}

const SEGMENT = String.raw`[\w@.()[\]+\u00c0-\u1fff\u3040-\ud7a3-]+`;
/** A path, and perhaps a suffix: `:12-20`, `::symbol`, `#anchor` or `/**`. */
const WHOLE_PATH = new RegExp(
  String.raw`^(/?${SEGMENT}(?:/${SEGMENT})*/?)(?::[\d,:~-]+|::?[A-Za-z_][\w:.]*(?:\(\))?|#[\w-]+|/\*\*?(?:/\*)?(?:\.\w+)?)?$`,
);
/** Among other words, only a path with both a folder and an extension is recognised. */
const IN_TEXT =
  /(?<![\w./@:~$\\<>{}*\]-])(?:\.{1,2}\/)*\.?[\w-]+(?:\/[\w.-]+)*\/\.?[\w-]+(?:\.[\w-]+)*\.[A-Za-z]\w{0,7}(?![\w/*<{-])/g;

/** A quick test that spares most text the pattern above. */
const MAY_HOLD_PATH = /\/[\w.-]{1,200}\.[A-Za-z]/;

export const hasExtension = (path: string): boolean => /[^/.]\.[A-Za-z]\w{0,9}$/.test(path);

function inCode(text: string, start: number): PathReference[] {
  const written = text.length <= 300 && /[./]/.test(text) && WHOLE_PATH.exec(text)?.[1];
  if (!written || !(text.includes('/') || hasExtension(written)) || /^@|\(\)|^[./]+$/.test(written)) return [];
  return [{ ...spanAt(start, written), path: written.replace(/\/$/, ''), form: 'code' }];
}

function inText(text: string, start: number, form: PathReference['form']): PathReference[] {
  if (!MAY_HOLD_PATH.test(text)) return [];
  return [...text.matchAll(/(?<!\S)[^\s/]*\/\S*/g)].flatMap(({ 0: word, index: wordStart }) =>
    word.length > 300 || word.includes('://')
      ? []
      : [...word.matchAll(IN_TEXT)].map(({ 0: path, index }) => ({
          ...spanAt(start + wordStart + index, path),
          path,
          form,
        })),
  );
}

const known = new WeakMap<Document, PathReference[]>();

export const extractPaths = (file: MemoryFile): PathClaim[] =>
  pathReferences(file.document).map((reference) => ({ ...claimAt('path', file, reference), reference }));

/** In the order of the text, without placeholders. */
export const pathReferences = (document: Document): PathReference[] =>
  remember(known, document, () => findReferences(document));

function findReferences(document: Document): PathReference[] {
  const links = linksOf(document).map(
    (link): PathReference => ({ ...link, path: link.path.replace(/:\d[\d:-]*$|(?<=.)\/$/, ''), form: 'link' }),
  );
  const others = document.blocks.flatMap((block) => {
    const written = document.source.slice(block);
    if (isShellBlock(block)) return inText(written, block.start, 'command');
    if (!isProse(block) || !(written.includes('/') || written.includes('`'))) return [];
    // Only a link's address is checked, so a path in its label is blanked out.
    const withoutLinks = written.includes('](')
      ? written.replace(/\[[^[\]\n]{0,300}\]\([^\s)]{0,500}\)/g, (link) => ' '.repeat(link.length))
      : written;
    const text = blankOut(withoutLinks, commentSpans(withoutLinks));
    const spans = codeSpans(text);
    const coded = spans.flatMap(({ content }) => {
      const code = text.slice(content.start, content.end);
      return /\s/.test(code)
        ? inText(code, block.start + content.start, 'command')
        : inCode(code, block.start + content.start);
    });
    return text.includes('/') ? coded.concat(inText(blankOut(text, spans), block.start, 'text')) : coded;
  });
  // A route folder such as `app/[id]/page.tsx` is a real name, which only history can tell from a placeholder.
  return [...links, ...others]
    .filter(({ path }) => !isPlaceholder(path.replace(/\[[a-z]\w*\](?=\/)/g, 'id')))
    .sort((a, b) => a.start - b.start);
}
