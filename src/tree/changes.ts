// What left the project between a commit and the index or the working tree.
import { createHash } from 'node:crypto';
import { groupBy, remember } from '../util/collections.ts';
import { type Git, splitFields } from './git.ts';
import type { WorkingListing } from './listing.ts';
import { join, nameOf } from './paths.ts';
import type { Tree } from './tree.ts';

export interface Removal {
  path: string;
  movedTo?: string;
}

/** Reads `--name-status -z` output, in which a commit's id stands as a field of its own. */
export function parseRemovals(output: string): Map<string, Removal[]> {
  const byCommit = new Map<string, Removal[]>();
  const fields = splitFields(output);
  let commit = '';
  for (let at = 0; at < fields.length; at += 1) {
    const field = fields[at]?.trim() ?? '';
    if (/^[0-9a-f]{40,}$/.test(field)) commit = field;
    else if (field) {
      const removal: Removal = { path: fields[++at] ?? '' };
      if (field.startsWith('R')) removal.movedTo = fields[++at];
      remember(byCommit, commit, () => []).push(removal);
    }
  }
  return byCommit;
}

export async function stagedRemovals(git: Git, commit: string): Promise<Removal[]> {
  const args = ['diff-index', '--cached', '-z', '--name-status', '-M', '--diff-filter=DR', commit, '--'];
  return [...parseRemovals(await git.run(args)).values()].flat();
}

/**
 * Adds the moves that are not staged yet. Asking git to diff the working tree would run the repository's clean
 * filters, so a deleted file is paired here with an untracked one of the same content.
 */
export async function workingRemovals(
  git: Git,
  commit: string,
  tree: Tree,
  listing: WorkingListing,
): Promise<Removal[]> {
  const staged = await stagedRemovals(git, commit);
  const byName = groupBy(listing.untracked, nameOf);
  const hashes = new Map<string, string[]>();
  const hashesOf = (path: string, algorithm: string): string[] => {
    const file = join(git.root, path);
    if (!hashes.has(path) && tree.isFile(file) && tree.size(file) < 4_000_000) {
      const bytes = tree.read(file);
      const forms = [bytes, Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1')];
      hashes.set(
        path,
        forms.map((form) => createHash(algorithm).update(`blob ${form.length}\0`).update(form).digest('hex')),
      );
    }
    return hashes.get(path) ?? [];
  };
  const sharedTail = (a: string, b: string) =>
    [...a].reverse().findIndex((letter, at) => letter !== b.at(-1 - at)) >>> 0;
  const unstaged = [...listing.deleted].map(([path, id]) => {
    const candidates = byName.get(nameOf(path)) ?? (listing.untracked.length <= 200 ? listing.untracked : []);
    const same = candidates.filter((other) => hashesOf(other, id.length === 40 ? 'sha1' : 'sha256').includes(id));
    return { path, movedTo: same.sort((a, b) => sharedTail(path, b) - sharedTail(path, a))[0] };
  });
  return [...staged, ...unstaged];
}
