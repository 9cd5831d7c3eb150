// How the index or the working tree differs from a commit.
import { createHash } from 'node:crypto';
import { groupBy, remember } from '../util/collections.ts';
import { type Git, splitFields } from './git.ts';
import type { WorkingListing } from './listing.ts';
import { join, nameOf } from './paths.ts';
import type { Tree } from './tree.ts';

export interface Change {
  /** Git's letter: A for added, M for modified, D for deleted, R for renamed, T for a change of type. */
  status: string;
  path: string;
  movedTo?: string | undefined;
}

export const isRemoval = ({ status }: Change): boolean => status === 'D' || status === 'R';

/** Reads `--name-status -z` output, in which a commit's id stands as a field of its own. */
export function parseChanges(output: string): Map<string, Change[]> {
  const byCommit = new Map<string, Change[]>();
  const fields = splitFields(output);
  let commit = '';
  for (let at = 0; at < fields.length; at += 1) {
    const field = fields[at] ?? '';
    if (field.length >= 40) commit = field;
    else {
      const [status, path = ''] = [field.charAt(0), fields[++at]];
      remember(byCommit, commit, () => []).push({ status, path, movedTo: status === 'R' ? fields[++at] : undefined });
    }
  }
  return byCommit;
}

export async function stagedChanges(git: Git, commit: string): Promise<Change[]> {
  const args = ['diff-index', '--cached', '-z', '--name-status', '-M', commit, '--'];
  return parseChanges(await git.run(args)).get('') ?? [];
}

/**
 * Adds the moves that are not staged yet. Asking git to diff the working tree would run the repository's clean
 * filters, so a deleted file is paired here with an untracked one of the same content.
 */
export async function workingChanges(git: Git, commit: string, tree: Tree, listing: WorkingListing): Promise<Change[]> {
  const staged = await stagedChanges(git, commit);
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
    const [movedTo] = same.sort((a, b) => sharedTail(path, b) - sharedTail(path, a));
    return { status: movedTo ? 'R' : 'D', path, movedTo };
  });
  return [...staged, ...unstaged];
}
