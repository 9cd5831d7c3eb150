// Finds the names of functions, classes and constants in code spans.
import { isPlaceholder } from '../../markdown/placeholders.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { spanAt } from '../../util/spans.ts';
import { type Claim, claimAt } from '../claim.ts';

/** "The code has something of this name." */
export interface NameClaim extends Claim {
  kind: 'name';
  /** Without the parentheses of a call. */
  name: string;
}

/** Two words or more, in camel case or with underscores: a single word is too likely to be English. */
const IDENTIFIER =
  /^(?=\w{6,80}(?:\(|$))([A-Za-z][a-z0-9]+(?:[A-Z][a-z0-9]*)+|[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)+)(?:\(.*\))?$/;

export const extractNames = (file: MemoryFile): NameClaim[] =>
  file.document.codeSpans.flatMap(({ content }) => {
    const code = file.document.source.slice(content);
    const name = IDENTIFIER.exec(code)?.[1];
    return name && !isPlaceholder(name) ? { ...claimAt('name', file, spanAt(content.start, code)), name } : [];
  });
