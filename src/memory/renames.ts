// When may a mention of a renamed path be rewritten?

import type { Fate } from '../repository/history.ts';
import type { Project } from '../repository/project.ts';
import { type Span, spanHolding } from '../util/spans.ts';
import { escapeRegExp } from '../util/words.ts';
import type { Memory, MemoryFile } from './memory.ts';
import { stoodAt } from './past-text.ts';

/** A paragraph or list that goes on for longer is about more than one rename. */
const NEARBY_LINES = 30;

/** The table row, fence, frontmatter or run of lines that holds a span, without the span itself. */
function textAround({ document }: MemoryFile, span: Span): string {
  const { source, blocks, frontmatter } = document;
  const own = source.lineOf(span.start);
  let [first, last] = [own, own];
  if (!/^[\s>]*\|/.test(source.line(own))) {
    while (first > Math.max(1, own - NEARBY_LINES) && source.line(first - 1).trim()) first -= 1;
    while (last < own + NEARBY_LINES && source.line(last + 1).trim()) last += 1;
  }
  const block = spanHolding(blocks, span.start);
  const lines = { start: source.lineSpan(first).start, end: source.lineSpan(last).end };
  const { start, end } =
    frontmatter && span.start < frontmatter.end ? frontmatter.yaml : block?.kind === 'code' ? block : lines;
  return `${source.text.slice(start, span.start)}\n${source.text.slice(span.end, end)}`;
}

/** Whether the text around a mention of `from` also names `to`, as in "use b.ts instead of a.ts". */
export function namesSuccessor(file: MemoryFile, span: Span, from: string, to: string): boolean {
  const [old, segments] = [from.split('/'), to.split('/')];
  let shared = 0;
  while (shared < segments.length - 1 && segments.at(-1 - shared) === old.at(-1 - shared)) shared += 1;
  // The shortest tail that tells the two apart: `b.ts`, or `lib/a.ts` for a file that kept its name.
  const tail = segments.slice(-1 - shared).join('/');
  const isPlainWord = !/[./]/.test(tail);
  const before = isPlainWord ? `(?<=[\`/"']|(?<![\\w.-])(?=${escapeRegExp(tail)}/))` : '(?<![\\w.-])';
  const isMovedUp = from.endsWith(`/${tail}`) ? '(?<!\\w/)' : '';
  return new RegExp(`${isMovedUp}${before}${escapeRegExp(tail)}(?![\\w-]|[./]\\w)`).test(textAround(file, span));
}

/**
 * How to treat the fix that writes a path's new name. A line that is younger than the rename may be about the rename,
 * and one beside the new name would end up saying "replace b with b".
 */
export async function renameSafety(
  { project, memory }: { project: Project; memory: Memory },
  file: MemoryFile,
  span: Span,
  { path, movedTo, isCertain, lastSeenIn }: Fate,
): Promise<'safe' | 'unsafe' | 'harmful'> {
  if (movedTo && namesSuccessor(file, span, path, movedTo)) return 'harmful';
  return movedTo && isCertain && (await stoodAt(project, memory, file, span, lastSeenIn)) ? 'safe' : 'unsafe';
}
