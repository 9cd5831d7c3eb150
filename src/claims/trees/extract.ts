// Finds the directory trees of a text, and rebuilds how their entries nest.

import type { Block } from '../../markdown/blocks.ts';
import type { Document } from '../../markdown/document.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { LIMITS } from '../../util/limits.ts';
import { type Span, spanAt } from '../../util/spans.ts';
import { hasBranch, looksLikePath, readTreeLine, type TreeLine } from './lines.ts';

export interface Entry {
  span: Span;
  /** As written, without `./` and slashes at its ends. It may have several segments, and is empty for `.` */
  name: string;
  /** `word` may be either, as `Makefile` is, or no path at all. `pattern` stands for many, as `<feature>/` does. */
  shape: 'folder' | 'file' | 'word' | 'pattern';
  isBranch: boolean;
  children: Entry[];
}

/** A file name in a comment, or in a line that is no entry. */
export interface Remark {
  span: Span;
  name: string;
  /** The entry that it describes, if any. */
  about: Entry | undefined;
}

export interface Drawing {
  /** In a list the outermost items are ordinary paths, and only tell where the others are. */
  form: 'drawn' | 'list';
  start: number;
  /** The outermost entries. */
  entries: Entry[];
  remarks: Remark[];
}

const PLAIN_LANGUAGES = /^(?:|text|txt|plain|plaintext|none|tree|ascii|sh|bash|shell|zsh|console)$/;
/** A line that starts with a folder, or with a file and then a comment. */
const STARTS_WITH_PATH = /^[ \t]*(?:[-*] )?[\w.@-][\w./@-]{0,200}(?:\/(?:\s|$)|\.\w{1,8}(?: {2}| #| —|$))/m;
const FILE_NAME = /(?<![\w./~*{}<>$@\\-])[\w-][\w./-]{0,200}\.[A-Za-z]\w{0,7}(?![\w*/({<-]|\.\w)/g;
/** No description starts this close to the start of the line above, and no child is indented further. */
const WIDEST_INDENT = 8;

function shapeOf(written: string): Entry['shape'] {
  // `[id]/` is the real name of a route's folder.
  if (isPlaceholder(written.replace(/\[+(?:\.{3})?\w+\]+/g, 'id')) || /^~|(?:^|\/)\.\.(?:\/|$)/.test(written))
    return 'pattern';
  return written.endsWith('/') || written === '.' ? 'folder' : looksLikePath(written) ? 'file' : 'word';
}

function entryAt({ source }: Document, span: Span, { isBranch }: TreeLine): Entry {
  const written = source.slice(span);
  const name = written.replace(/^\.?\/|^\.$|\/$/g, '');
  return { span, name, shape: shapeOf(written), isBranch, children: [] };
}

const remarksIn = ({ source }: Document, span: Span, about: Entry | undefined): Remark[] =>
  [...source.slice(span).matchAll(FILE_NAME)]
    .filter(({ 0: name }) => !isPlaceholder(name))
    .map(({ 0: name, index }) => ({ span: spanAt(span.start + index, name), name, about }));

function nest(document: Document, form: Drawing['form'], start: number, lines: readonly TreeLine[]): Drawing {
  const drawing: Drawing = { form, start, entries: [], remarks: [] };
  /** The lines that may yet get children. Those under a line with no one name are no entries. */
  const open: { line: TreeLine; entry: Entry | undefined }[] = [];
  for (const line of lines) {
    const last = open.at(-1);
    const isSpillover = last && !line.isBranch && line.depth > last.line.depth + WIDEST_INDENT;
    if (isSpillover || line.depth === Infinity) {
      const text = { start: line.names[0]?.start ?? line.comment.start, end: line.comment.end };
      drawing.remarks.push(...remarksIn(document, text, last?.entry));
      continue;
    }
    // Branches that are one column apart are a slip of the hand, and not a level.
    const isAbove = (other: TreeLine) => other.depth + (other.isBranch && line.isBranch ? 1 : 0) < line.depth;
    while (open.length > 0 && !isAbove((open.at(-1) as (typeof open)[0]).line)) open.pop();
    const parent = open.at(-1);
    const siblings = parent ? parent.entry?.children : drawing.entries;
    const entries =
      siblings && open.length < LIMITS.nesting ? line.names.map((name) => entryAt(document, name, line)) : [];
    siblings?.push(...entries);
    const rest = {
      start: (entries.length === 0 ? line.names[0] : undefined)?.start ?? line.comment.start,
      end: line.comment.end,
    };
    if (form === 'drawn') drawing.remarks.push(...remarksIn(document, rest, entries[0] ?? parent?.entry));
    // A title such as "Project layout" is no parent, so what is under it starts a tree.
    if (parent || line.isBranch || entries.length > 0)
      open.push({ line, entry: entries.length === 1 ? entries[0] : undefined });
  }
  return drawing;
}

function mayBeDrawing({ kind, language, text }: Block): boolean {
  if (kind === 'paragraph') return /^[├└]─/m.test(text);
  if (kind !== 'code') return false;
  return PLAIN_LANGUAGES.test(language)
    ? hasBranch(text) || text.includes('│') || STARTS_WITH_PATH.test(text)
    : /^[ \t]*[├└]─/m.test(text);
}

function drawnIn(document: Document, block: Block): Drawing {
  const { source } = document;
  const lines: TreeLine[] = [];
  for (let number = source.lineOf(block.start), last = source.lineOf(block.end); number <= last; number += 1) {
    const text = source.line(number);
    const line = /^[\s>]*(?:```|~~~)/.test(text) ? undefined : readTreeLine(text, source.lineSpan(number).start);
    if (line) lines.push(line);
  }
  return nest(document, 'drawn', block.start, lines);
}

/** The lists in which an item that names a folder has items under it. */
function listsIn(document: Document): Drawing[] {
  const { blocks, source } = document;
  const lineOf = (block: Block): TreeLine => {
    const [text = ''] = source.slice(block).split('\n', 1);
    const line = readTreeLine(text, block.start);
    const names = line?.names.filter((name) => looksLikePath(source.slice(name))) ?? [];
    return { depth: block.listDepth, isBranch: false, names, comment: line?.comment ?? block };
  };
  const lists: Drawing[] = [];
  for (let at = 0; at < blocks.length; at += 1) {
    const head = blocks[at] as Block;
    const isInside = (block: Block | undefined) => block !== undefined && block.listDepth > head.listDepth;
    if (head.listDepth === 0 || !isInside(blocks[at + 1]) || !/^[^\n]{0,200}\//.test(head.text)) continue;
    const first = lineOf(head);
    if (first.names.length !== 1 || !source.slice(first.names[0] as Span).endsWith('/')) continue;
    const lines = [first];
    for (; isInside(blocks[at + 1]); at += 1) {
      const block = blocks[at + 1] as Block;
      if (block.kind !== 'code') lines.push(lineOf(block));
    }
    lists.push(nest(document, 'list', head.start, lines));
  }
  return lists;
}

/** Each entry, followed by those under it. */
export const flatten = (entries: readonly Entry[]): Entry[] =>
  entries.flatMap((entry) => [entry, ...flatten(entry.children)]);

/** Class hierarchies and flow charts are drawn like trees, but few of their entries look like paths. */
function withoutDiagram(drawing: Drawing): Drawing {
  const all = flatten(drawing.entries);
  const paths = all.filter(({ shape }) => shape === 'file' || shape === 'folder');
  return all.length > 1 && paths.length * 4 >= all.length ? drawing : { ...drawing, entries: [] };
}

export const extractDrawings = (document: Document): Drawing[] =>
  [...document.blocks.filter(mayBeDrawing).map((block) => drawnIn(document, block)), ...listsIn(document)].map(
    withoutDiagram,
  );
