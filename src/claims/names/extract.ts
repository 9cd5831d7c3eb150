// Finds the names of functions, types, constants and environment variables in code spans and code blocks.
import { isPlaceholder } from '../../markdown/placeholders.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { type Span, spanAt } from '../../util/spans.ts';
import { type Claim, claimAt } from '../claim.ts';
import { isCompound } from './words.ts';

/** "The code has something of this name." */
export interface NameClaim extends Claim {
  kind: 'name';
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

function claimsIn(file: MemoryFile, written: string, span: Span): NameClaim[] {
  const parts = written.split(/(::|\.|#|->)/);
  return parts.flatMap((word, at) => {
    const owner = parts[at - 1] === '::' ? parts[at - 2] : undefined;
    const name = isCompound(word) ? word : owner && `${owner}::${word}`;
    return name && !isPlaceholder(word) ? { ...claimAt('name', file, span), name, owner } : [];
  });
}

function inCodeSpan(file: MemoryFile, content: Span): NameClaim[] {
  const code = file.document.source.slice(content);
  if (code.length > LONGEST_SPAN) return [];
  return [...code.matchAll(QUALIFIED)].flatMap(({ 0: written, index }) => {
    const next = code.slice(index + written.length, index + written.length + 2);
    // Paths, and `file.go:symbol`, are claims of another kind.
    if (/^(?:[/*-]|\.[^.\s])/.test(next) && !next.startsWith('/>')) return [];
    if ((FILE_NAME.test(written) && !next.startsWith('(')) || /\.\w+::?$|\*$/.test(code.slice(0, index))) return [];
    const span = index === 0 && WHOLE_SPAN.test(code) ? content : spanAt(content.start + index, written);
    return claimsIn(file, written, span);
  });
}

/** A sample makes up most of its plain names, so only `Owner::name` and the setting of a variable count. */
function inCodeBlock(file: MemoryFile, block: Span & { language: string }): NameClaim[] {
  const code = file.document.source.slice(block);
  const pattern = SHELL.test(block.language)
    ? /(?<![\w$-])[A-Z][A-Z0-9_]{5,79}(?==)/g
    : code.includes('::') && /(?<![\w.:/])[A-Za-z_]\w*(?:::[A-Za-z_]\w*)+/g;
  return [...(pattern ? code.matchAll(pattern) : [])].flatMap(({ 0: written, index }) =>
    written.length > LONGEST_SPAN ? [] : claimsIn(file, written, spanAt(block.start + index, written)),
  );
}

export const extractNames = (file: MemoryFile): NameClaim[] =>
  [
    ...file.document.codeSpans.flatMap(({ content }) => inCodeSpan(file, content)),
    ...file.document.blocks.flatMap((block) => (block.kind === 'code' ? inCodeBlock(file, block) : [])),
  ].sort((a, b) => a.span.start - b.span.start);

/** The word that a definition of the name holds. */
export const lastWordOf = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

export const ownerOf = (name: string): string | undefined => (name.includes('::') ? name.split('::', 1)[0] : undefined);
