// When may a mention of something that was renamed be rewritten?

import type { Document } from '../markdown/document.ts';
import type { Fate } from '../repository/fates.ts';
import type { Past } from '../repository/past.ts';
import type { Project } from '../repository/project.ts';
import { whenWritten } from '../repository/written.ts';
import { type Span, spanHolding } from '../util/spans.ts';
import { escapeRegExp } from '../util/words.ts';
import type { TextFile } from './memory-file.ts';

/** How far around a mention its new name is looked for. */
const NEARBY_LINES = 30;

/** The table, list, fence, frontmatter or run of lines that holds a span, without the span itself. */
function textAround({ source, blocks, frontmatter }: Document, span: Span): string {
  const own = source.lineOf(span.start);
  const isInList = (line: number) => !!spanHolding(blocks, source.lineSpan(line).end - 1)?.listDepth;
  const goesOn = (line: number) =>
    line >= 1 &&
    line <= source.lineCount &&
    Math.abs(line - own) <= NEARBY_LINES &&
    (source.line(line).trim() !== '' ||
      (line > 1 && line < source.lineCount && isInList(line - 1) && isInList(line + 1)));
  let [first, last] = [own, own];
  while (goesOn(first - 1)) first -= 1;
  while (goesOn(last + 1)) last += 1;
  const block = spanHolding(blocks, span.start);
  const lines = { start: source.lineSpan(first).start, end: source.lineSpan(last).end };
  const { start, end } =
    frontmatter && span.start < frontmatter.end ? frontmatter.yaml : block?.kind === 'code' ? block : lines;
  return `${source.text.slice(start, span.start)}\n${source.text.slice(span.end, end)}`;
}

/** Finds the path `to` in a text that also mentions `from`, as in "use b.ts instead of a.ts". */
export function mentionOfPath(from: string, to: string): RegExp {
  const [old, segments] = [from.split('/'), to.split('/')];
  let shared = 0;
  while (shared < segments.length - 1 && segments.at(-1 - shared) === old.at(-1 - shared)) shared += 1;
  // The shortest tail that tells the two apart: `b.ts`, or `lib/a.ts` for a file that kept its name.
  const tail = segments.slice(-1 - shared).join('/');
  const isPlainWord = !/[./]/.test(tail);
  const before = isPlainWord ? `(?<=[\`/"']|(?<![\\w.-])(?=${escapeRegExp(tail)}/))` : '(?<![\\w.-])';
  const isMovedUp = from.endsWith(`/${tail}`) ? '(?<!\\w/)' : '';
  return new RegExp(`${isMovedUp}${before}${escapeRegExp(tail)}(?![\\w-]|[./]\\w)`);
}

/**
 * How to treat a fix that writes a new name.
 * - `safe`: git is sure of the rename, and the line is older than it.
 * - `unsafe`: the rename is a guess, or the file was never committed, so that nothing dates the line.
 * - `listed`: the new name stands nearby, so "replace a with b" would become "replace b with b". There is no fix.
 * - `late`: the rename is older than the line, which may well mean something else. There is no fix.
 */
export type RenameSafety = 'safe' | 'unsafe' | 'listed' | 'late';

interface Rename {
  /** The moments of the rename, and of the line. */
  at: number;
  written: number;
  isCertain: boolean;
  /** Each finds the new name in a text. */
  mentions: readonly RegExp[];
}

export function safetyOf(project: Project, past: Past, file: TextFile, span: Span, rename: Rename): RenameSafety {
  const around = textAround(file.document, span);
  if (rename.mentions.some((mention) => mention.test(around))) return 'listed';
  if (rename.written < rename.at) return rename.isCertain ? 'safe' : 'unsafe';
  const isDated = rename.written <= past.tip || past.idAt(project.inside(file.realPath) ?? '', past.tip);
  return isDated ? 'late' : 'unsafe';
}

/** The moment at which the line around a span was written. */
export function whenLineWritten(project: Project, past: Past, { realPath, document }: TextFile, span: Span) {
  const text = document.source.line(document.source.lineOf(span.start));
  return whenWritten(past, project.inside(realPath) ?? '', { text });
}

/** For an import or a pattern of `paths`. */
export async function renameSafety(project: Project, file: TextFile, span: Span, fate: Fate): Promise<RenameSafety> {
  const mentions = fate.successor ? [mentionOfPath(fate.path, fate.successor)] : [];
  const safety = await project.history.ask(async (past) =>
    safetyOf(project, past, file, span, {
      ...fate,
      mentions,
      written: await whenLineWritten(project, past, file, span),
    }),
  );
  return safety ?? 'unsafe';
}
