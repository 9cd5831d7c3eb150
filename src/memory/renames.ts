// When may a mention of a renamed path be rewritten?

import type { Fate } from '../repository/history.ts';
import type { Project } from '../repository/project.ts';
import { type Span, spanHolding } from '../util/spans.ts';
import { escapeRegExp } from '../util/words.ts';
import type { Memory } from './memory.ts';
import type { MemoryFile } from './memory-file.ts';
import { stoodAt } from './past-text.ts';

/** How far around a mention its new name is looked for. */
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
export function namesSuccessor(around: string, from: string, to: string): boolean {
  const [old, segments] = [from.split('/'), to.split('/')];
  let shared = 0;
  while (shared < segments.length - 1 && segments.at(-1 - shared) === old.at(-1 - shared)) shared += 1;
  // The shortest tail that tells the two apart: `b.ts`, or `lib/a.ts` for a file that kept its name.
  const tail = segments.slice(-1 - shared).join('/');
  const isPlainWord = !/[./]/.test(tail);
  const before = isPlainWord ? `(?<=[\`/"']|(?<![\\w.-])(?=${escapeRegExp(tail)}/))` : '(?<![\\w.-])';
  const isMovedUp = from.endsWith(`/${tail}`) ? '(?<!\\w/)' : '';
  return new RegExp(`${isMovedUp}${before}${escapeRegExp(tail)}(?![\\w-]|[./]\\w)`).test(around);
}

/**
 * How to treat a fix that writes a path's new name.
 * - `safe`: git is sure of the rename, and the line is older than it.
 * - `unsafe`: the rename is a guess, or the line is younger and may be about the rename itself.
 * - `harmful`: the text names the new path too, so "replace a with b" would become "replace b with b".
 */
export type RenameSafety = 'safe' | 'unsafe' | 'harmful';

export async function renameSafety(
  { project, memory }: { project: Project; memory: Memory },
  file: MemoryFile,
  span: Span,
  { path, movedTo, isCertain, lastSeenIn }: Fate,
): Promise<RenameSafety> {
  if (movedTo && namesSuccessor(textAround(file, span), path, movedTo)) return 'harmful';
  return movedTo && isCertain && (await stoodAt(project, memory, file, span, lastSeenIn)) ? 'safe' : 'unsafe';
}
