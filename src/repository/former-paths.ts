import { groupBy, once } from '../util/collections.ts';
import { join, nameOf, parentOf } from '../util/paths.ts';
import { FileIndex } from './file-index.ts';

const endsIn = (tail: string) => (path: string) => path === tail || path.endsWith(`/${tail}`);

function stemOf(path: string): string {
  const [start, dot] = [path.lastIndexOf('/') + 1, path.lastIndexOf('.')];
  return path.slice(start, dot > start ? dot : undefined);
}

/** Files that were removed, for a mention that gives only part of a path. Answers name the latest removal first. */
export class FormerPaths {
  readonly files: string[];
  private readonly fileSet: Set<string>;

  constructor(latestFirst: readonly string[]) {
    this.fileSet = new Set(latestFirst);
    this.files = [...this.fileSet];
  }

  private readonly byStem = once(() => groupBy(this.files, stemOf));
  private readonly index = once(() => new FileIndex(this.files));
  private readonly folders = once(() => {
    const folders = new Set<string>();
    for (const file of this.files)
      for (
        let end = file.lastIndexOf('/');
        end > 0 && !folders.has(file.slice(0, end));
        end = file.lastIndexOf('/', end - 1)
      )
        folders.add(file.slice(0, end));
    return folders;
  });
  private readonly foldersByName = once(() => groupBy(this.folders(), nameOf));

  /** Whether a file at or below the path was removed. */
  has(path: string): boolean {
    return this.fileSet.has(path) || this.folders().has(path);
  }

  filesEndingIn(tail: string): string[] {
    return this.byStem().get(stemOf(tail))?.filter(endsIn(tail)) ?? [];
  }

  /** The files that a path without its extension may mean, as `lib/parser` means lib/parser.rb. */
  modulesEndingIn(tail: string): string[] {
    return (this.byStem().get(nameOf(tail)) ?? []).filter((path) => endsIn(tail)(join(parentOf(path), stemOf(path))));
  }

  /** The folders that lost a file. They may hold others still. */
  foldersEndingIn(tail: string): string[] {
    return this.foldersByName().get(nameOf(tail))?.filter(endsIn(tail)) ?? [];
  }

  /** The files that a glob matches, starting in any folder. */
  matching(glob: string): string[] {
    const index = this.index();
    const matches = new Set(index.matching([`**/${glob}`], '').map((id) => index.path(id)));
    return matches.size === 0 ? [] : this.files.filter((path) => matches.has(path));
  }
}
