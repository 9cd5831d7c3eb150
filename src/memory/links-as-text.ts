// Files that hold nothing but a path. Git writes a symlink that way where it may not make links, as on Windows.

import type { Project } from '../repository/project.ts';
import { extensionOf, fromNative, parentOf, resolve } from '../util/paths.ts';
import { type Span, spanAt } from '../util/spans.ts';
import type { MemoryFile } from './memory-file.ts';

export interface LinkAsText {
  span: Span;
  written: string;
  /** Absolute. It may not exist. */
  target: string;
}

const LONGEST_LINK = 500;

/** The path that is all of a text, if it is one. */
export function solePathIn(text: string): string | undefined {
  const path = text.length <= LONGEST_LINK ? text.trim().replace(/^`(.*)`$/, '$1') : '';
  return /^[^\s@#<>[*`-][^\n<>*`]*$/.test(path) && !path.includes('://') ? path : undefined;
}

export function linkAsText(project: Project, { kind, document, content }: MemoryFile): LinkAsText | undefined {
  const written =
    kind === 'index' || kind === 'setting' || content.imports.length > 0 ? undefined : solePathIn(document.sent.text);
  if (!written) return undefined;
  const { home } = project.folders;
  const target =
    home && written.startsWith('~/')
      ? resolve(home, written.slice(2))
      : resolve(parentOf(content.realPath), fromNative(written));
  const isPath = project.tree.isFile(target) || (extensionOf(written) === '.md' && /^[\w./~-]+$/.test(written));
  // An imported file may well be a list of one file.
  if (!isPath || (kind === 'import' && extensionOf(content.realPath) !== '.md')) return undefined;
  return { span: spanAt(document.source.text.lastIndexOf(written), written), written, target };
}
