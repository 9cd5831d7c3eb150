import ignore, { type Ignore } from 'ignore';
import { remember } from '../util/collections.ts';
import { isTamePattern } from '../util/limits.ts';
import { below, join, lineage, parentOf } from '../util/paths.ts';
import type { Tree } from './tree.ts';

/** Answers from the tree's own `.gitignore` files, so it works for missing paths, for commits and without git. */
export class Ignores {
  private readonly lists = new Map<string, Ignore | undefined>();
  private readonly answers = new Map<string, boolean>();

  constructor(
    private readonly tree: Tree,
    private readonly root: string,
    /** The text of `.git/info/exclude`. */
    private readonly localExcludes = '',
  ) {}

  /** `path` is relative to the root, and ends in `/` for a folder. */
  has(path: string): boolean {
    return remember(this.answers, path, () => {
      const folder = parentOf(path.replace(/\/$/, ''));
      if (folder && this.has(`${folder}/`)) return true;
      for (const base of lineage(folder).reverse()) {
        const verdict = this.listOf(base)?.test(below(base, path) ?? path);
        if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      }
      return false;
    });
  }

  private listOf(folder: string): Ignore | undefined {
    return remember(this.lists, folder, () => {
      const own = this.tree.textOf(join(join(this.root, folder), '.gitignore')) ?? '';
      const text = folder === '' ? `${this.localExcludes}\n${own}` : own;
      return text.trim()
        ? ignore({ allowRelativePaths: true, ignorecase: false }).add(text.split(/\r?\n/).filter(isTamePattern))
        : undefined;
    });
  }
}
