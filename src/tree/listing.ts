import fastGlob from 'fast-glob';
import { LIMITS } from '../util/limits.ts';
import { below, nameOf } from '../util/paths.ts';
import type { GitEntry } from './blobs.ts';
import { disk } from './disk.ts';
import { type Git, LackingObjectError, splitFields } from './git.ts';
import type { Ignores } from './ignores.ts';
import type { PartialClone } from './partial-clone.ts';

/** The files of a project, relative to its root. */
export interface Listing {
  files: string[];
  /** Submodules and nested repositories, whose contents are unknown. */
  opaqueFolders: string[];
  /** The files that git does not track; undefined without git. */
  untracked?: readonly string[];
  /** Tracked files outside a sparse checkout. */
  sparse?: ReadonlyMap<string, GitEntry>;
}

export interface WorkingListing extends Listing {
  untracked: string[];
  /** Tracked files that are gone from the disk, with the ids of their contents. */
  deleted: Map<string, string>;
  sparse: Map<string, GitEntry>;
  /** What the listing had to leave out. */
  notice: string | undefined;
}

export const SUBMODULE_MODE = '160000';

/** Lists tracked and untracked files. With `personalMemory`, also the memory files that git ignores by name. */
export const listWorkingTree = (
  git: Git,
  personalMemory: boolean,
  partialClone?: PartialClone,
): Promise<WorkingListing> =>
  git.keep(['listing', `${personalMemory} ${!!partialClone}`], () => listAnew(git, personalMemory, partialClone));

async function listAnew(git: Git, personalMemory: boolean, partialClone?: PartialClone): Promise<WorkingListing> {
  const unignore = personalMemory ? ['CLAUDE.md', 'CLAUDE.local.md'].flatMap((name) => ['-x', `!${name}`]) : [];
  const listOthers = () =>
    git
      // Some releases of git take exponential time on a pattern in .gitignore.
      .runForBytes(['ls-files', '-z', '--others', '--exclude-standard', ...unignore], {
        seconds: LIMITS.listingSeconds,
      })
      .then(String)
      .catch((error: unknown) => {
        if (error instanceof LackingObjectError) return undefined;
        throw error;
      });
  let [index, others] = await Promise.all([git.run(['ls-files', '-z', '-t', '--stage', '--deleted']), listOthers()]);
  const tracked: string[] = [];
  const opaqueFolders: string[] = [];
  const deleted = new Map<string, string>();
  const sparse = new Map<string, GitEntry>();
  // Each entry reads "<tag> <mode> <id> <stage>\t<path>".
  for (let start = 0, end = index.indexOf('\0'); end >= 0; start = end + 1, end = index.indexOf('\0', start)) {
    const entry = index.slice(start, end);
    const path = entry.slice(entry.indexOf('\t') + 1);
    // The entries of one path follow each other: each side of a conflict, and one more if it was deleted.
    if (tracked[tracked.length - 1] === path) tracked.pop();
    if (entry.startsWith(SUBMODULE_MODE, 2)) opaqueFolders.push(path);
    else if (entry.startsWith('R')) deleted.set(path, entry.split(' ')[2] ?? '');
    else tracked.push(path);
    if (entry.startsWith('S')) sparse.set(path, { mode: entry.slice(2, 8), id: entry.split(' ')[2] ?? '' });
  }
  // Git reads a .gitignore outside a sparse checkout from its objects. Newer releases pass over one that is missing.
  const ignoreFiles = [...sparse].filter(([path]) => nameOf(path) === '.gitignore').map(([, { id }]) => id);
  if (partialClone && ignoreFiles.length > 0) {
    partialClone.obtain(ignoreFiles);
    others = await listOthers();
  }
  const notice =
    others === undefined ? 'Untracked files were left out: this partial clone lacks a .gitignore.' : undefined;
  const untracked: string[] = [];
  for (const path of splitFields(others ?? '')) {
    if (path.endsWith('/')) opaqueFolders.push(path.slice(0, -1));
    else untracked.push(path);
  }
  return { files: tracked.concat(untracked), opaqueFolders, untracked, deleted, sparse, notice };
}

/** Adds the drafts, by real path, that have no file on disk yet. */
export function withUnsavedFiles<T extends Listing>(listing: T, root: string, drafts: ReadonlyMap<string, Buffer>): T {
  const added = [...drafts.keys()]
    .flatMap((path) => (disk.kind(path) ? [] : below(root, path) || []))
    .filter((path) => !listing.files.includes(path));
  if (added.length === 0) return listing;
  return { ...listing, files: listing.files.concat(added), untracked: listing.untracked?.concat(added) };
}

/** Lists a folder without git's help. */
export async function walkFolder(root: string, ignores: Ignores): Promise<Listing> {
  const files: string[] = [];
  const entries = fastGlob.globStream('**', {
    cwd: root,
    dot: true,
    onlyFiles: false,
    markDirectories: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: ['**/.git/**', '**/node_modules/**'],
  });
  let seen = 0;
  for await (const entry of entries) {
    const path = String(entry);
    if (!path.endsWith('/') && !ignores.has(path)) files.push(path);
    seen += 1;
    if (seen > LIMITS.projectFiles)
      throw new Error(`${root} holds over a million files; run memlint in a project's folder`);
  }
  return { files, opaqueFolders: [] };
}
