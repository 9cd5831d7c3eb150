import { groupBy, once } from '../util/collections.ts';
import { lineage, nameOf, parentOf } from '../util/paths.ts';
import { FileIndex } from './file-index.ts';

const endsIn = (tail: string) => (path: string) => path === tail || path.endsWith(`/${tail}`);
const withoutExtension = (path: string) => path.replace(/(?<=[^/])\.\w+$/, '');

/** Files that were removed, for a mention that gives only part of a path. Answers name the latest removal first. */
export class FormerPaths {
  readonly files: string[];

  constructor(latestFirst: readonly string[]) {
    this.files = [...new Set(latestFirst)];
  }

  private readonly byStem = once(() => groupBy(this.files, (path) => withoutExtension(nameOf(path))));
  private readonly index = once(() => new FileIndex(this.files));
  private readonly foldersByName = once(() =>
    groupBy(new Set([...new Set(this.files.map(parentOf))].flatMap(lineage)), nameOf),
  );

  filesEndingIn(tail: string): string[] {
    return (
      this.byStem()
        .get(withoutExtension(nameOf(tail)))
        ?.filter(endsIn(tail)) ?? []
    );
  }

  /** The files that a path without its extension may mean, as `lib/parser` means lib/parser.rb. */
  modulesEndingIn(tail: string): string[] {
    return (this.byStem().get(nameOf(tail)) ?? []).filter((path) => endsIn(tail)(withoutExtension(path)));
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
