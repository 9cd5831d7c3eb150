// The files and folders of the repository that a memory file names, and the few folders that hold them.

import { documentOfMemory } from '../claims/document.ts';
import { PathResolver } from '../claims/paths/resolve.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { FileIndex } from '../repository/file-index.ts';
import { literalPrefix } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { groupBy, uniqueBy } from '../util/collections.ts';
import { below, isDocumentPath, isWithin, join, lineage, parentOf } from '../util/paths.ts';
import type { Span } from '../util/spans.ts';

export interface NamedPath extends Span {
  /** The file or folder, from the root. */
  path: string;
  /** The folder itself, or that of the file. */
  folder: string;
}

/** Words before a path that the text only points to: "import it from `lib/log.ts`" is about code in other folders. */
const POINTER = /\b(?:from|see|use|uses|using|via|import|run|call|extends?|like|e\.g\.,?)\s+(?:the\s+)?[`*([]*$/i;

/** In the order of the text. Documents, commands and names with several meanings are left out. */
export function namedPathsIn(project: Project, file: MemoryFile, home: string): NamedPath[] {
  const { index } = project;
  const { source, codeSpans } = file.document;
  const resolver = new PathResolver(project, documentOfMemory(project, file));
  const globs = codeSpans.flatMap(({ content }) => {
    const code = source.slice(content);
    const path = /^[\w.-]+\/\S*[*<{]/.test(code) ? literalPrefix(code.replace(/[<{]/g, '*')) : '';
    return path ? { ...content, path, form: 'code' as const } : [];
  });
  return uniqueBy([...resolver.references, ...globs], ({ start }) => start)
    .sort((a, b) => a.start - b.start)
    .flatMap((reference) => {
      const { start, end, form } = reference;
      if (form === 'command' || POINTER.test(source.text.slice(Math.max(0, start - 24), start))) return [];
      const [path, other] = new Set(resolver.targets(reference));
      if (path === undefined || other !== undefined || !below(home, path)) return [];
      const isFolder = index.folders.has(path);
      if (/(?:^|\/)\.claude(?:\/|$)/.test(path) || (!isFolder && isDocumentPath(path))) return [];
      return { start, end, path, folder: isFolder ? path : parentOf(path) };
    });
}

/** How many files are in a folder and below it. */
export function sizeOf(index: FileIndex, folder: string): number {
  const { start = 0, end = 0 } = index.folders.get(folder) ?? {};
  return end - start;
}

/** The deepest folders below `within` that hold the named paths. One with over `mostFiles` files is split up. */
export function foldersHolding(
  index: FileIndex,
  named: readonly NamedPath[],
  within: string,
  mostFiles: number,
): string[] {
  const deeper = named.filter(({ folder }) => below(within, folder));
  const byChild = groupBy(deeper, ({ folder }) => join(within, below(within, folder)?.split('/', 1)[0] ?? ''));
  return [...byChild].flatMap(([child, group]) => {
    const shared =
      lineage(group[0]?.folder ?? child).findLast((folder) => group.every((one) => isWithin(folder, one.folder))) ??
      child;
    return sizeOf(index, shared) <= mostFiles ? [shared] : foldersHolding(index, group, shared, mostFiles);
  });
}
