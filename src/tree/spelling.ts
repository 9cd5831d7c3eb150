// macOS and Windows take a name in any letter case, and macOS takes its accents composed in either way. memlint
// compares paths as text, so a path from outside is first spelled as the disk has it.
import { realpathSync } from 'node:fs';
import { remember } from '../util/collections.ts';
import { below, fromNative, join, lineage, nameOf, parentOf } from '../util/paths.ts';
import { type Dependencies, type FileEvent, mayMatter } from './consulted.ts';
import { type Storage, Tree } from './tree.ts';

/** The same for all spellings of a path, on any disk. Upper case also makes one of Greek's two small sigmas. */
export const folded = (path: string): string => path.normalize().toUpperCase();

/** The path, and those of `known` that some disk would take for it. It asks no disk, so it serves for what is gone. */
export function spellingsAmong(path: string, known: readonly string[]): string[] {
  const key = folded(path);
  return [path, ...known.filter((other) => other !== path && folded(other) === key)];
}

/** For a change that an editor or Claude Code reports, under whichever spelling the audit read the file. */
export const mayMatterInAnySpelling = (dependencies: Dependencies, event: FileEvent): boolean =>
  spellingsAmong(event.path, [
    ...dependencies.contents,
    ...Object.keys({ ...dependencies.holders, ...dependencies.quotes }),
  ]).some((path) => mayMatter(dependencies, { ...event, path }));

/** The disk's own names, at one moment. Where a disk tells spellings apart, each path stays as it is. */
export class Spelling {
  private readonly paths = new Map<string, string>();
  private readonly listings = new Map<string, string[]>();

  constructor(
    private readonly storage: Storage,
    private readonly tree = new Tree(storage),
  ) {}

  /** Links stay unresolved, and a part that does not exist stays as it is written. */
  of(path: string): string {
    const parent = parentOf(path);
    if (parent === path) return path;
    return remember(this.paths, path, () => this.entryIn(this.of(parent), nameOf(path)));
  }

  /** With all its links resolved. */
  real(path: string): string {
    const { realPath } = this.tree.locate(path);
    const existing = lineage(realPath).findLast((one) => this.isThere(one)) ?? realPath;
    try {
      // The system also knows what short names and mapped drives stand for on Windows.
      return this.of(join(fromNative(realpathSync.native(existing)), below(existing, realPath) ?? ''));
    } catch {
      return this.of(realPath);
    }
  }

  /** With the links in its folder resolved, which is how an audit names files. */
  inRealFolder(path: string): string {
    return this.entryIn(this.real(parentOf(path)), nameOf(path));
  }

  /** Whether two paths differ at most in a way that the disk ignores. */
  isSame(a: string, b: string): boolean {
    return a === b || (folded(a) === folded(b) && this.of(a) === this.of(b));
  }

  /**
   * The one of `known` that is the same as the path, or else the path. An audit knows a file by the name that the client
   * asks for or that git lists, such as CLAUDE.md for a claude.md.
   */
  among(path: string, known: readonly string[]): string {
    if (known.includes(path)) return path;
    return spellingsAmong(path, known).find((other) => other !== path && this.isSame(path, other)) ?? path;
  }

  private isThere(path: string): boolean {
    return (this.storage.kind(path) ?? 'hidden') !== 'hidden';
  }

  private entryIn(folder: string, name: string): string {
    const path = join(folder, name);
    // Only a folder that answers to a second spelling is listed, since listing a large or remote one is slow.
    const others = new Set([name.toLowerCase(), name.toUpperCase(), name.normalize('NFC'), name.normalize('NFD')]);
    const hasSecond = [...others].some((other) => other !== name && this.isThere(join(folder, other)));
    if (!hasSecond || !this.isThere(path)) return path;
    const names = remember(this.listings, folder, () => this.storage.names(folder));
    return names.includes(name) ? path : join(folder, spellingsAmong(name, names)[1] ?? name);
  }
}
