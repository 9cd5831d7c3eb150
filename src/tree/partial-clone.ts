// A clone made with `--filter` lacks objects until they are asked for. Git is never left to fetch them by itself.
import { causeOf } from '../util/errors.ts';
import { howToComplete } from './completion.ts';
import { asLines, type Git } from './git.ts';

/** Adds objects to the clone, or throws. */
export type FetchObjects = (ids: readonly string[]) => void;

export class PartialClone {
  /** Why a fetch failed. After one failure no other is tried, since each may wait for the network. */
  failure: string | undefined;

  /** Without `fetch`, only what the clone holds already can be read. */
  constructor(
    private readonly git: Git,
    private readonly fetch?: FetchObjects,
  ) {}

  /** Fetches the blobs that are missing, and returns all of `ids` that can now be read. */
  obtain(ids: readonly string[]): Set<string> {
    const held = this.held(ids);
    return this.tryToFetch(ids.filter((id) => !held.has(id))) ? this.held(ids) : held;
  }

  /** Fetches the folders of a commit, which a treeless clone lacks. */
  obtainTrees(commit: string): void {
    const args = ['rev-list', '--objects', '--no-walk', '--missing=print', '--filter=blob:none', commit, '--'];
    const listed = this.git.runSync(args).toString();
    const missing = listed.match(/(?<=^\?)[0-9a-f]+$/gm) ?? [];
    if (missing.length > 0 && !this.tryToFetch(missing))
      throw new Error(`this partial clone lacks the folders of ${commit.slice(0, 7)}${this.excuse}`);
  }

  /** Ends a sentence about what the clone lacks, with the cause and the remedy. */
  get excuse(): string {
    const remedy = howToComplete(this.git, 'partial');
    return this.failure ? `, and the fetch failed (${this.failure}; ${remedy})` : ` (${remedy})`;
  }

  /** Those of `ids` that can be read without a fetch. Unlike cat-file, rev-list goes on past a missing object. */
  held(ids: readonly string[]): Set<string> {
    const args = ['rev-list', '--objects', '--no-walk', '--missing=allow-any', '--ignore-missing', '--stdin'];
    const listed = this.git.runSync(args, { input: asLines(ids) }).toString();
    return new Set(listed.match(/^[0-9a-f]+/gm));
  }

  private tryToFetch(ids: readonly string[]): boolean {
    if (ids.length === 0 || !this.fetch || this.failure) return false;
    try {
      this.fetch([...new Set(ids)]);
      return true;
    } catch (error) {
      this.failure = causeOf(error);
      return false;
    }
  }
}
