import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { codeOf } from '../util/errors.ts';
import { below, fromNative, isWithin } from './paths.ts';
import type { Storage } from './tree.ts';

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

/** Shows new contents for some existing files, by real path. */
export const overlay = (storage: Storage, drafts: ReadonlyMap<string, Buffer>): Storage => ({
  ...storage,
  size: (path) => drafts.get(path)?.length ?? storage.size(path),
  read: (path) => drafts.get(path) ?? storage.read(path),
});
