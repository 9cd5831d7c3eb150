// Finds the names of functions, types, constants and environment variables in code spans and code blocks.
import type { Document } from '../../markdown/document.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { type Span, spanAt, spanHolding } from '../../util/spans.ts';
import { extractSelectors } from './selectors.ts';
import { isCompound } from './words.ts';

export interface Mention {
  span: Span;
  /** One word, or `Owner::word` where the word alone would say too little. */
  name: string;
  /** What stands before its `::`. */
  owner?: string | undefined;
}

const SHELL = /^(?:sh|bash|zsh|shell|console|env|dotenv|)$/;
const QUALIFIED = /(?<![\w./\\-])[A-Za-z_]\w*(?:(?:::|\.|#|->)[A-Za-z_]\w*)*/g;
const WHOLE_SPAN = /^[\w:.#>-]+(?:\(.*\))?$/;
const FILE_NAME = /\.[a-z]{1,5}(?:$|::|#)/;
const LONGEST_SPAN = 300;

function namesIn(written: string, span: Span): Mention[] {
  const parts = written.split(/(::|\.|#|->)/);
  return parts.flatMap((word, at) => {
    const owner = parts[at - 1] === '::' ? parts[at - 2] : undefined;
    const name = isCompound(word) ? word : owner && `${owner}::${word}`;
    return name && !isPlaceholder(word) ? { span, name, owner } : [];
  });
}

function inCodeSpan({ source }: Document, content: Span): Mention[] {
  const code = source.slice(content);
  if (code.length > LONGEST_SPAN) return [];
  return [...code.matchAll(QUALIFIED)].flatMap(({ 0: written, index }) => {
    const next = code.slice(index + written.length, index + written.length + 2);
    // Paths, and `file.go:symbol`, are claims of another kind.
    if (/^(?:[/*-]|\.[^.\s])/.test(next) && !next.startsWith('/>')) return [];
    if ((FILE_NAME.test(written) && !next.startsWith('(')) || /\.\w+::?$|\*$/.test(code.slice(0, index))) return [];
    const span = index === 0 && WHOLE_SPAN.test(code) ? content : spanAt(content.start + index, written);
    return namesIn(written, span);
  });
}

/** A sample makes up most of its plain names, so only `Owner::name` and the setting of a variable count. */
function inCodeBlock({ source }: Document, block: Span & { language: string }): Mention[] {
  const code = source.slice(block);
  const pattern = SHELL.test(block.language)
    ? /(?<![\w$-])[A-Z][A-Z0-9_]{5,79}(?==)/g
    : code.includes('::') && /(?<![\w.:/])[A-Za-z_]\w*(?:::[A-Za-z_]\w*)+/g;
  return [...(pattern ? code.matchAll(pattern) : [])].flatMap(({ 0: written, index }) =>
    written.length > LONGEST_SPAN ? [] : namesIn(written, spanAt(block.start + index, written)),
  );
}

/** In the order of the text. What selects a test is a claim of another kind. */
export function extractNames(document: Document): Mention[] {
  const selectors = extractSelectors(document)
    .map(({ span }) => span)
    .sort((a, b) => a.start - b.start);
  return [
    ...document.codeSpans.flatMap(({ content }) => inCodeSpan(document, content)),
    ...document.blocks.flatMap((block) => (block.kind === 'code' ? inCodeBlock(document, block) : [])),
  ]
    .filter(({ span }) => !spanHolding(selectors, span.start))
    .sort((a, b) => a.span.start - b.span.start);
}
