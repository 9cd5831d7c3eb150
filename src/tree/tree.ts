import { remember } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import { LIMITS } from '../util/limits.ts';
import { isAbsolute, join, lineage, nameOf, parentOf } from '../util/paths.ts';
import type { Consulted } from './consulted.ts';

export type EntryKind = 'file' | 'folder' | 'link' | 'special';

/** Raw access to files. Callers pass paths that hold no link, except as their last part. */
export interface Storage {
  /** `hidden` means that this view may not say what is there. */
  kind(path: string): EntryKind | 'hidden' | undefined;
  size(path: string): number;
  read(path: string): Buffer;
  /** Like `read`, with less work: see `Tree.peek`. */
  peek?(path: string, mostBytes: number): Buffer;
  linkTarget(path: string): string;
  names(folder: string): string[];
  /** A hint that these files are about to be read. */
  prefetch?(paths: readonly string[]): void;
}

/** Where a path leads once its links are followed. */
export interface Target {
  kind: 'file' | 'folder' | 'special' | 'missing' | 'loop' | 'hidden';
  realPath: string;
}

const MOST_LINKS = 40;

/** A read-only view of files by absolute path: the working tree, the git index or a commit. */
export class Tree {
  private readonly targets = new Map<string, Target>();
  private readonly folders = new Map<string, string[]>();

  constructor(
    private readonly storage: Storage,
    readonly consulted?: Consulted,
  ) {}

  locate(path: string): Target {
    return path.length > LIMITS.pathCharacters ? { kind: 'missing', realPath: path } : this.follow(path, 0);
  }

  isFile(path: string): boolean {
    return this.locate(path).kind === 'file';
  }

  isLink(path: string): boolean {
    const folder = this.locate(parentOf(path));
    return folder.kind === 'folder' && this.storage.kind(join(folder.realPath, nameOf(path))) === 'link';
  }

  size(path: string): number {
    const { realPath } = this.locate(path);
    this.consulted?.contents.add(realPath);
    return this.storage.size(realPath);
  }

  /** Throws for anything but a regular file: opening a pipe or a device could block for ever. */
  read(path: string): Buffer {
    const { kind, realPath } = this.locate(path);
    if (kind !== 'file') throw new Error('it is not a regular file');
    this.consulted?.contents.add(realPath);
    return this.storage.read(realPath);
  }

  /** The text of a file that may well be missing, unreadable or too large. */
  textOf(path: string, mostBytes = 8 * 1024 * 1024): string | undefined {
    try {
      return this.isFile(path) && this.size(path) <= mostBytes ? decodeText(this.read(path)) : undefined;
    } catch {
      return undefined;
    }
  }

  /**
   * For a search, which records for itself what it depends on: the bytes of a listed file. They are empty for a link
   * and for a larger file, and undefined if the file cannot be read. The next call may overwrite them.
   */
  peek(path: string, mostBytes: number): Buffer | undefined {
    try {
      const { storage } = this;
      const kind = this.locate(parentOf(path)).realPath === parentOf(path) ? storage.kind(path) : 'link';
      if (kind === undefined || kind === 'hidden') return undefined;
      if (kind !== 'file') return Buffer.alloc(0);
      if (storage.peek) return storage.peek(path, mostBytes);
      return storage.size(path) <= mostBytes ? storage.read(path) : Buffer.alloc(0);
    } catch {
      return undefined;
    }
  }

  prefetch(paths: readonly string[]): void {
    this.storage.prefetch?.(paths);
  }

  /** Sorted; empty for what is no readable folder. */
  names(folder: string): string[] {
    const { kind, realPath } = this.locate(folder);
    if (kind !== 'folder') return [];
    this.consulted?.folders.add(realPath);
    return remember(this.folders, realPath, () => this.storage.names(realPath).sort());
  }

  private follow(path: string, links: number): Target {
    const known = this.targets.get(path);
    if (known) return known;
    const parent = parentOf(path);
    const target: Target =
      parent === path ? { kind: 'folder', realPath: path } : this.step(this.follow(parent, links), nameOf(path), links);
    // Too many links from here is not remembered: the same path may resolve when it is reached through fewer.
    if (target.kind !== 'loop' || links === 0) this.targets.set(path, target);
    return target;
  }

  private step(folder: Target, name: string, links: number): Target {
    if (name === '' || name === '.') return folder;
    if (name === '..') return { kind: folder.kind, realPath: parentOf(folder.realPath) };
    const path = join(folder.realPath, name);
    if (folder.kind === 'hidden' || folder.kind === 'loop') return { kind: folder.kind, realPath: path };
    this.consulted?.paths.add(path);
    const kind = folder.kind === 'folder' ? this.storage.kind(path) : undefined;
    if (kind !== 'link') return { kind: kind ?? 'missing', realPath: path };
    if (links >= MOST_LINKS) return { kind: 'loop', realPath: path };
    const target = this.storage.linkTarget(path);
    const start = isAbsolute(target) ? (lineage(target)[0] ?? '/') : '';
    let at: Target = start ? { kind: 'folder', realPath: start } : folder;
    for (const part of target.slice(start.length).split('/')) {
      const isPlainName = at.kind === 'folder' && part !== '' && part !== '.' && part !== '..';
      at = isPlainName ? this.follow(join(at.realPath, part), links + 1) : this.step(at, part, links + 1);
    }
    return at;
  }
}
