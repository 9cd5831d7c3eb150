// The index, a commit, or the working tree without its ignored files, as storage for a tree.
import { bisect } from '../util/collections.ts';
import { below, join, nameOf, parentOf } from '../util/paths.ts';
import type { Blobs, GitEntry } from './blobs.ts';
import { confine, disk } from './disk.ts';
import { onlyIntended } from './edited.ts';
import { type Git, splitFields } from './git.ts';
import { type Listing, SUBMODULE_MODE } from './listing.ts';
import type { PartialClone } from './partial-clone.ts';
import type { Storage } from './tree.ts';

export type GitEntries = Map<string, GitEntry>;

const LINK_MODE = '120000';
/** How the ids of an empty file start, in SHA-1 and in SHA-256. */
const EMPTY_BLOBS = ['e69de29bb2d1d643', '473a0f4c3be8a936'];
const MEMORY_PATH = /(?:^|\/)(?:(?:CLAUDE(?:\.local)?|AGENTS)\.md|\.claude\/rules\/.*|\.claude\/settings[^/]*)$/;
const MOST_FETCHED_AHEAD = 500;

/** What nearly every audit reads, and so is worth one call for all. */
export const isMemoryPath = (path: string): boolean => MEMORY_PATH.test(path);

/** After one `package.json` an audit tends to read the others, and after one imported document those beside it. */
function likelyAfter(path: string, entries: GitEntries): string[] {
  const [name, folder] = [nameOf(path), parentOf(path)];
  const isLikely = (other: string) =>
    nameOf(other) === name || (name.endsWith('.md') && other.endsWith('.md') && parentOf(other) === folder);
  return [...entries]
    .filter(([other, { mode }]) => mode !== SUBMODULE_MODE && isLikely(other))
    .slice(0, MOST_FETCHED_AHEAD)
    .map(([, { id }]) => id);
}

function parseEntries(output: string, idField: number): GitEntries {
  const entries: GitEntries = new Map();
  for (const line of splitFields(output)) {
    const tab = line.indexOf('\t');
    const fields = line.slice(0, tab).split(' ');
    entries.set(line.slice(tab + 1), { mode: fields[0] ?? '', id: fields[idField] ?? '' });
  }
  return entries;
}

export async function entriesOfCommit(git: Git, commit: string, partialClone?: PartialClone): Promise<GitEntries> {
  const list = () => git.run(['ls-tree', '-r', '-z', '--full-tree', commit]);
  const listed = await list().catch((error: unknown) => {
    if (!partialClone) throw error;
    partialClone.obtainTrees(commit);
    return list();
  });
  return parseEntries(listed, 2);
}

/** What a commit would hold now. */
export async function entriesOfIndex(git: Git): Promise<GitEntries> {
  const listed = await git.run(['ls-files', '-z', '--stage']);
  const entries = parseEntries(listed, 1);
  if (EMPTY_BLOBS.some((id) => listed.includes(id))) for (const path of await onlyIntended(git)) entries.delete(path);
  return entries;
}

export function listingOf(entries: GitEntries): Listing {
  const [files, opaqueFolders]: [string[], string[]] = [[], []];
  for (const [path, { mode }] of entries) (mode === SUBMODULE_MODE ? opaqueFolders : files).push(path);
  return { files, opaqueFolders, untracked: [] };
}

/** Shows exactly the listed files. Those in `entries` come from git, and the others from the disk. */
export function listedStorage(root: string, listing: Listing, entries: GitEntries, blobs: Blobs): Storage {
  const sorted = listing.files.toSorted();
  const firstFrom = (path: string) => bisect(sorted.length, (at) => (sorted[at] as string) >= path);
  const entryAt = (path: string) => entries.get(below(root, path) ?? '');
  const read = (path: string) => {
    const entry = entryAt(path);
    return entry ? blobs.read(path, entry.id) : disk.read(path);
  };
  const prefetch = (paths: readonly string[]) =>
    blobs.prefetch(paths.flatMap((path) => (entryAt(path) ? [[path, entryAt(path)?.id ?? ''] as const] : [])));
  prefetch(sorted.filter(isMemoryPath).map((path) => join(root, path)));

  const storage: Storage = {
    read,
    prefetch,
    kind(path) {
      const inside = below(root, path) ?? '';
      if (sorted[firstFrom(inside)] === inside) {
        const entry = entries.get(inside);
        if (!entry) return disk.kind(path);
        // What a partial clone cannot supply is unknown, and no fault of the project.
        if (!blobs.isReadable(path, entry.id, () => likelyAfter(inside, entries))) return 'hidden';
        return entry.mode === LINK_MODE ? 'link' : 'file';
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
