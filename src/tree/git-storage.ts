// The index, a commit, or the working tree without its ignored files, as storage for a tree.
import { bisect, compareText } from '../util/collections.ts';
import type { Blobs, GitEntry } from './blobs.ts';
import { confine, disk } from './disk.ts';
import { type Git, splitFields } from './git.ts';
import { type Listing, SUBMODULE_MODE } from './listing.ts';
import { below, join } from './paths.ts';
import type { Storage } from './tree.ts';

export type GitEntries = Map<string, GitEntry>;

const LINK_MODE = '120000';
/** What nearly every audit reads, and so is worth one call for all. */
const LIKELY_READ = /(?:^|\/)(?:(?:CLAUDE(?:\.local)?|AGENTS)\.md|\.claude\/rules\/.*|\.claude\/settings[^/]*)$/;

function parseEntries(output: string, idField: number): GitEntries {
  const entries: GitEntries = new Map();
  for (const line of splitFields(output)) {
    const tab = line.indexOf('\t');
    const fields = line.slice(0, tab).split(' ');
    entries.set(line.slice(tab + 1), { mode: fields[0] ?? '', id: fields[idField] ?? '' });
  }
  return entries;
}

export const entriesOfCommit = async (git: Git, commit: string): Promise<GitEntries> =>
  parseEntries(await git.run(['ls-tree', '-r', '-z', '--full-tree', commit]), 2);

export const entriesOfIndex = async (git: Git): Promise<GitEntries> =>
  parseEntries(await git.run(['ls-files', '-z', '--stage']), 1);

export function listingOf(entries: GitEntries): Listing {
  const [files, opaqueFolders]: [string[], string[]] = [[], []];
  for (const [path, { mode }] of entries) (mode === SUBMODULE_MODE ? opaqueFolders : files).push(path);
  return { files, opaqueFolders, untracked: [] };
}

/** Shows exactly the listed files. Those in `entries` come from git, and the others from the disk. */
export function listedStorage(root: string, listing: Listing, entries: GitEntries, blobs: Blobs): Storage {
  const sorted = listing.files.toSorted(compareText);
  const firstFrom = (path: string) => bisect(sorted.length, (at) => (sorted[at] as string) >= path);
  const entryAt = (path: string) => entries.get(below(root, path) ?? '');
  const read = (path: string) => {
    const entry = entryAt(path);
    return entry ? blobs.read(path, entry.id) : disk.read(path);
  };
  const prefetch = (paths: readonly string[]) =>
    blobs.load(paths.flatMap((path) => (entryAt(path) ? [[path, entryAt(path)?.id ?? ''] as const] : [])));
  prefetch(sorted.filter((path) => LIKELY_READ.test(path)).map((path) => join(root, path)));

  const storage: Storage = {
    read,
    prefetch,
    kind(path) {
      const inside = below(root, path) ?? '';
      if (sorted[firstFrom(inside)] === inside) {
        const entry = entries.get(inside);
        return entry ? (entry.mode === LINK_MODE ? 'link' : 'file') : disk.kind(path);
      }
      if (listing.opaqueFolders.includes(inside)) return 'hidden';
      const prefix = `${inside}/`;
      return inside === '' ||
        sorted[firstFrom(prefix)]?.startsWith(prefix) ||
        listing.opaqueFolders.some((folder) => folder.startsWith(prefix))
        ? 'folder'
        : undefined;
    },
    size: (path) => (entryAt(path) ? read(path).length : disk.size(path)),
    linkTarget: (path) => (entryAt(path) ? read(path).toString() : disk.linkTarget(path)),
    names(folder) {
      const prefix = folder === root ? '' : `${below(root, folder)}/`;
      const names: string[] = [];
      for (let at = firstFrom(prefix); sorted[at]?.startsWith(prefix); ) {
        const [name = '', rest] = (sorted[at] as string).slice(prefix.length).split('/', 2);
        names.push(name);
        // `0` is the character after `/`, so this skips all of a subfolder.
        at = rest === undefined ? at + 1 : firstFrom(`${prefix}${name}0`);
      }
      return names;
    },
  };
  return confine(storage, root);
}
