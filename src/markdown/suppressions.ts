import { type Span, spanAt, spanHolding } from '../util/spans.ts';
import type { Document } from './document.ts';
import { commentSpans } from './inline.ts';

/** One rule that a comment switches off. The span is the rule's id, or the directive if it names none. */
export interface Suppression extends Span {
  /** Undefined for all rules. */
  rule: string | undefined;
  /** What follows `memlint-`. Only `disable-file` and `disable-next-line` do anything. */
  directive: string;
  /** The next line that is neither blank nor a suppression. */
  targetLine: number;
}

const DIRECTIVE = /^(\s*)memlint-([\w-]*\w)((?:[\s,]+[A-Za-z][\w-]*)*)/;

export function suppressionsOf({ source, frontmatter, blocks, codeSpans }: Document): Suppression[] {
  if (!source.text.includes('memlint-')) return [];
  const inFrontmatter = frontmatter
    ? [...source.slice(frontmatter.yaml).matchAll(/(?<!\S)#(.*)/g)].map(({ 1: text = '', index }) =>
        spanAt(frontmatter.yaml.start + index + 1, text),
      )
    : [];
  const inBody = blocks
    .filter(({ kind }) => kind !== 'code')
    .flatMap((block) => commentSpans(source.slice(block), block.start))
    .filter(({ start }) => !spanHolding(codeSpans, start))
    .map(({ start, end }) => ({ start: start + 4, end: end - 3 }));
  return [...inFrontmatter, ...inBody].flatMap((comment) => {
    const [, indent = '', directive, list = ''] = DIRECTIVE.exec(source.slice(comment)) ?? [];
    if (!directive) return [];
    let targetLine = source.lineOf(comment.end) + 1;
    while (targetLine < source.lineCount && /^[\s>]*(?:$|(?:#|<!--)\s*memlint-)/.test(source.line(targetLine)))
      targetLine += 1;
    const head = spanAt(comment.start + indent.length, `memlint-${directive}`);
    const ids = [...list.matchAll(/[\w-]+/g)].map(({ 0: rule, index }) => ({
      ...spanAt(head.end + index, rule),
      rule,
    }));
    return (ids.length > 0 ? ids : [{ ...head, rule: undefined }]).map((id) => ({ ...id, directive, targetLine }));
  });
}

export const suppresses = ({ rule, directive, targetLine }: Suppression, id: string, line: number): boolean =>
  (rule === undefined || rule === id) &&
  (directive === 'disable-file' || (directive === 'disable-next-line' && line === targetLine));
