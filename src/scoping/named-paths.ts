// The places in the repository that a memory file names, and the few folders that hold them.

import { Resolver } from '../claims/resolver.ts';
import { DOCUMENT_EXTENSIONS } from '../memory/import-repairs.ts';
import type { MemoryFile } from '../memory/memory.ts';
import type { FileIndex } from '../repository/file-index.ts';
import { literalPrefix } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { groupBy, uniqueBy } from '../util/collections.ts';
import { below, extensionOf, isWithin, join, lineage, parentOf } from '../util/paths.ts';
import type { Span } from '../util/spans.ts';

export interface NamedPath extends Span {
  /** The file or folder, from the root. */
  path: string;
  /** The folder itself, or that of the file. */
  folder: string;
}

/** "Import it from `lib/log.ts`" is an order for code elsewhere. */
const POINTER = /\b(?:from|see|use|uses|using|via|import|run|call|extends?|like|e\.g\.,?)\s+(?:the\s+)?[`*([]*$/i;

/** In the order of the text. Documents, commands and names with several meanings are left out. */
export function namedPathsIn(project: Project, file: MemoryFile, home: string): NamedPath[] {
  const { index } = project;
  const { source, codeSpans } = file.document;
  const resolver = new Resolver(project, file);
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
      if (/(?:^|\/)\.claude(?:\/|$)/.test(path) || (!isFolder && DOCUMENT_EXTENSIONS.includes(extensionOf(path))))
        return [];
      return { start, end, path, folder: isFolder ? path : parentOf(path) };
    });
}

export function sizeOf(index: FileIndex, folder: string): number {
  const { start = 0, end = 0 } = index.folders.get(folder) ?? {};
  return end - start;
}

/** The folders that hold the places: one for each group of neighbours, and none with over `mostFiles`. */
export function foldersHolding(
  index: FileIndex,
  places: readonly NamedPath[],
  within: string,
  mostFiles: number,
): string[] {
  const deeper = places.filter(({ folder }) => below(within, folder));
  const byChild = groupBy(deeper, ({ folder }) => join(within, below(within, folder)?.split('/', 1)[0] ?? ''));
  return [...byChild].flatMap(([child, group]) => {
    const shared =
      lineage(group[0]?.folder ?? child).findLast((folder) => group.every((place) => isWithin(folder, place.folder))) ??
      child;
    return sizeOf(index, shared) <= mostFiles ? [shared] : foldersHolding(index, group, shared, mostFiles);
  });
}
