import ignore, { type Ignore } from 'ignore';
import { maxBy, remember } from '../util/collections.ts';
import { isTamePattern } from '../util/limits.ts';
import { below, join, lineage, parentOf } from '../util/paths.ts';
import type { Tree } from './tree.ts';

/** A part of a pattern that each path which it matches holds. */
const literalOf = (pattern: string) =>
  maxBy(pattern.split(/[[\\]/, 1)[0]?.match(/[\w.-]+/g) ?? [], ({ length }) => length) ?? '';

/** One `.gitignore`. Each pattern is compiled when it is first tried, so only those that could match a path are. */
export class IgnoreList {
  private readonly patterns: { pattern: string; literal: string }[];
  private readonly subsets = new Map<string, Ignore>();

  constructor(text: string) {
    this.patterns = text
      .split(/\r?\n/)
      .filter((line) => line !== '' && !line.startsWith('#') && isTamePattern(line))
      .map((pattern) => ({ pattern, literal: literalOf(pattern) }));
  }

  test(path: string): ReturnType<Ignore['test']> | undefined {
    const subset = this.patterns.filter(({ literal }) => path.includes(literal)).map(({ pattern }) => pattern);
    if (subset.length === 0) return undefined;
    const compile = () => ignore({ allowRelativePaths: true, ignorecase: false }).add(subset);
    return remember(this.subsets, subset.join('\n'), compile).test(path);
  }
}

/** Answers from the tree's own `.gitignore` files, so it works for missing paths, for commits and without git. */
export class Ignores {
  private readonly lists = new Map<string, IgnoreList>();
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
        const verdict = this.listOf(base).test(below(base, path) ?? path);
        if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      }
      return false;
    });
  }

  private listOf(folder: string): IgnoreList {
    return remember(this.lists, folder, () => {
      const own = this.tree.textOf(join(join(this.root, folder), '.gitignore')) ?? '';
      return new IgnoreList(folder === '' ? `${this.localExcludes}\n${own}` : own);
    });
  }
}
