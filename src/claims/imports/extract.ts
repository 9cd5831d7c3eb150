// Finds the modules that samples of JavaScript and TypeScript import by name. A relative import has no known start.

import type { Document } from '../../markdown/document.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { type Span, spanAt } from '../../util/spans.ts';

export interface SampleImport {
  span: Span;
  specifier: string;
  /** False for an alias that a sentence names, as in "use `@/lib/tides`". */
  isInFence: boolean;
}

const SCRIPT_LANGUAGES = /^(?:|[cm]?[jt]sx?|javascript|typescript|vue|svelte|astro|mdx)$/;
const SPECIFIER = String.raw`[\w@~#$][\w@~./()[\]-]{0,200}`;
const IMPORT = new RegExp(String.raw`\b(?:from |import ?\(?|require\(|[mM]ock\()['"](${SPECIFIER})['"]`, 'g');
const ALIAS_IN_CODE_SPAN = new RegExp(`\`((?=[@#$]|~\\w)${SPECIFIER})\``, 'g');

export const extractImports = ({ blocks, source }: Document): SampleImport[] =>
  blocks.flatMap((block) => {
    const isInFence = block.kind === 'code';
    if (block.kind === 'html' || (isInFence && !SCRIPT_LANGUAGES.test(block.language))) return [];
    if (!isInFence && !/`(?:[@#$~]|import )/.test(block.text)) return [];
    const text = source.slice(block);
    return [...text.matchAll(IMPORT), ...(isInFence ? [] : text.matchAll(ALIAS_IN_CODE_SPAN))]
      .filter(({ 1: specifier = '' }) => specifier.includes('/') && !isPlaceholder(specifier.replace(/^\$/, '')))
      .map(({ 0: whole, 1: specifier = '', index }) => ({
        span: spanAt(block.start + index + whole.length - specifier.length - 1, specifier),
        specifier,
        isInFence,
      }));
  });
