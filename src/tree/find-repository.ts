import { fromNative, join, lineage, nameOf, parentOf, resolve } from '../util/paths.ts';
import type { Tree } from './tree.ts';

export interface Repository {
  root: string;
  /** The checkout that a linked worktree belongs to; otherwise the root. */
  mainRoot: string;
  /** The git folder that all worktrees share. */
  commonDir: string;
  /** This worktree's own git folder. */
  gitDir: string;
}

/** Finds the git repository that holds a folder by its files, as the client does, so git need not be installed. */
export function findRepository(tree: Tree, folder: string): Repository | undefined {
  for (const root of lineage(folder).reverse()) {
    const dotGit = join(root, '.git');
    if (tree.locate(dotGit).kind === 'folder') return { root, mainRoot: root, commonDir: dotGit, gitDir: dotGit };
    const pointer = /^gitdir: *(.+)/.exec(tree.textOf(dotGit) ?? '')?.[1];
    if (!pointer) continue;
    const gitDir = resolve(root, fromNative(pointer.trim()));
    const common = tree.textOf(join(gitDir, 'commondir'))?.trim();
    if (!common) return { root, mainRoot: root, commonDir: gitDir, gitDir };
    const commonDir = tree.locate(resolve(gitDir, fromNative(common))).realPath;
    return { root, commonDir, gitDir, mainRoot: nameOf(commonDir) === '.git' ? parentOf(commonDir) : commonDir };
  }
  return undefined;
}
