// Finding commits: by name, as a merge base, and as what an unfinished merge brings in.

import { join } from '../util/paths.ts';
import type { Repository } from './find-repository.ts';
import { type Git, LackingObjectError } from './git.ts';
import type { Tree } from './tree.ts';

export async function commitOf(git: Git, ref: string): Promise<string | undefined> {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`];
  const id = await git.run(args, { accept: [1] }).catch((error: unknown) => {
    if (error instanceof LackingObjectError) return '';
    throw error;
  });
  return /^[0-9a-f]+$/.test(id.trim()) ? id.trim() : undefined;
}

/** With several `heads`, the merge base of `commit` and a merge of them all. */
export async function mergeBaseOf(git: Git, commit: string, heads: readonly string[]): Promise<string | undefined> {
  return (await git.run(['merge-base', commit, ...heads], { accept: [1] })).trim() || undefined;
}

/** A shallow clone hides the parents from rev-parse, but the commit itself still names them. */
export async function parentsOf(git: Git, commit: string): Promise<string[]> {
  const [header = ''] = (await git.run(['cat-file', 'commit', commit])).split('\n\n', 1);
  return header.match(/(?<=^parent )\w+$/gm) ?? [];
}

/** The commits that are being merged into HEAD. An octopus merge has several. */
export function mergeHeads(git: Git, { gitDir }: Repository, disk: Tree): string[] {
  // The pre-merge-commit hook runs before MERGE_HEAD is written, and git names the heads in its environment.
  const named = Object.keys(git.env).flatMap((name) => /^GITHEAD_([0-9a-f]{40,64})$/.exec(name)?.[1] ?? []);
  return disk.textOf(join(gitDir, 'MERGE_HEAD'))?.match(/^[0-9a-f]{40,64}$/gm) ?? named;
}

/** The commits whose work the next commit takes over: in a merge, a cherry-pick or a rebase. */
export async function incomingCommits(git: Git, repository: Repository, disk: Tree): Promise<string[]> {
  // REBASE_HEAD may outlive its rebase.
  const isRebasing = ['rebase-merge', 'rebase-apply'].some(
    (name) => disk.locate(join(repository.gitDir, name)).kind === 'folder',
  );
  const refs = [...mergeHeads(git, repository, disk), 'CHERRY_PICK_HEAD', ...(isRebasing ? ['REBASE_HEAD'] : [])];
  const commits = await Promise.all(refs.map((ref) => commitOf(git, ref)));
  return [...new Set(commits.filter((commit) => commit !== undefined))];
}
