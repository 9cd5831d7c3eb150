import { closeSync, lstatSync, openSync, readdirSync, readFileSync, readlinkSync, readSync } from 'node:fs';
import { groupBy } from '../util/collections.ts';
import { codeOf } from '../util/errors.ts';
import { below, fromNative, isWithin } from '../util/paths.ts';
import { folded, Spelling } from './spelling.ts';
import type { Storage } from './tree.ts';

/** Nearly every source fits, so that a search of all of them leaves no garbage. */
const scratch = Buffer.allocUnsafeSlow(512 * 1024);

function peek(path: string, mostBytes: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const size = readSync(file, scratch, 0, scratch.length, 0);
    if (size < scratch.length) return scratch.subarray(0, size);
    return disk.size(path) <= mostBytes ? readFileSync(file) : Buffer.alloc(0);
  } finally {
    closeSync(file);
  }
}

export const disk: Storage = {
  kind(path) {
    try {
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (!stats) return undefined;
      return stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : stats.isSymbolicLink() ? 'link' : 'special';
    } catch (error) {
      return codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM' ? 'hidden' : undefined;
    }
  },
  size: (path) => lstatSync(path).size,
  read: (path) => readFileSync(path),
  peek,
  linkTarget: (path) => fromNative(readlinkSync(path)),
  names(folder) {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  },
};

/** Hides all that lies outside `root`, and git's own folder, where a CI checkout keeps its token. */
export function confine(storage: Storage, root: string): Storage {
  return {
    ...storage,
    kind(path) {
      const inside = below(root, path);
      if (inside === undefined) return isWithin(path, root) ? 'folder' : 'hidden';
      return /(^|\/)\.git($|\/)/i.test(inside) ? 'hidden' : storage.kind(path);
    },
    names: (folder) => (isWithin(root, folder) ? storage.names(folder) : []),
  };
}

/** Shows files as they would be once written, by real path. */
export function overlay(storage: Storage, drafts: ReadonlyMap<string, Buffer>): Storage {
  if (drafts.size === 0) return storage;
  const spelling = new Spelling(storage);
  const alike = groupBy(drafts.keys(), folded);
  // An import may spell a file in another way than the editor does.
  const draftAt = (path: string) => drafts.get(spelling.among(path, alike.get(folded(path)) ?? []));
  const addedIn = (folder: string) => [...drafts.keys()].flatMap((path) => below(folder, path)?.split('/', 1)[0] || []);
  return {
    ...storage,
    kind: (path) =>
      drafts.has(path) ? 'file' : (storage.kind(path) ?? (addedIn(path).length > 0 ? 'folder' : undefined)),
    size: (path) => draftAt(path)?.length ?? storage.size(path),
    read: (path) => draftAt(path) ?? storage.read(path),
    peek: storage.peek && ((path, mostBytes) => draftAt(path) ?? peek(path, mostBytes)),
    names: (folder) => [...new Set([...(storage.kind(folder) ? storage.names(folder) : []), ...addedIn(folder)])],
  };
}
