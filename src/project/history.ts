import { LIMITS } from '../limits.ts';
import { parseRemovals, type Removal } from '../tree/changes.ts';
import type { Git } from '../tree/git.ts';
import { below, isWithin, lineage } from '../tree/paths.ts';
import { groupBy, maxBy } from '../util/collections.ts';
import { causeOf } from '../util/errors.ts';
import type { FileIndex } from './file-index.ts';

/** What became of a file or folder that is gone. */
export interface Fate {
  /** Undefined when the change is not committed yet. */
  commit: string | undefined;
  /** Where it is today, if git saw it move. */
  movedTo?: string;
  /** All that moved went to `movedTo`, and little was deleted. */
  isCertain: boolean;
}

export interface HistorySource {
  git: Git;
  /** The commit to look back from. */
  tip: string;
  isShallow: boolean;
  /** What the audited tree lacks that `tip` has. */
  uncommitted(): Promise<Removal[]>;
}

const MOST_MOVES = 3;
// Keeps a command line within what Windows allows.
const MOST_PATH_CHARACTERS = 24_000;
const MOST_CALLS = 8;

function fateFrom(path: string, commit: string | undefined, removals: readonly Removal[]): Fate {
  const own = removals.filter((removal) => isWithin(path, removal.path));
  const destinations = own.flatMap(({ path: from, movedTo }) => {
    const rest = below(path, from) ? from.slice(path.length) : '';
    return movedTo?.endsWith(rest) ? [movedTo.slice(0, movedTo.length - rest.length)] : [];
  });
  const [movedTo, votes = []] = maxBy(groupBy(destinations, String), ([, all]) => all.length) ?? [];
  const isMove = votes.length * 2 >= own.length;
  return { commit, movedTo: isMove ? movedTo : undefined, isCertain: isMove && votes.length === destinations.length };
}

/** Asks git what became of missing paths. Questions of one tick share their calls. */
export class History {
  private batch?: { paths: Set<string>; fates: Promise<Map<string, Fate>> };
  private commits?: Promise<string[]>;
  private uncommitted?: Promise<Removal[]>;

  constructor(
    readonly source: HistorySource | undefined,
    private readonly index: FileIndex,
    private readonly notify: (notice: string) => void,
  ) {}

  /** The fate of each path that history once held. Paths are relative to the root. */
  fatesOf(paths: readonly string[]): Promise<Map<string, Fate>> {
    if (paths.length === 0 || !this.isAvailable()) return Promise.resolve(new Map());
    if (!this.batch) {
      const asked = new Set<string>();
      const fates = Promise.resolve().then(() => {
        this.batch = undefined;
        return this.trace([...asked], MOST_MOVES).catch((error) => this.giveUp(error, new Map<string, Fate>()));
      });
      this.batch = { paths: asked, fates };
    }
    for (const path of paths) if (path) this.batch.paths.add(path);
    return this.batch.fates;
  }

  /** Whether there is history to ask. Tells the user what its absence costs. */
  isAvailable(): boolean {
    const cost = 'renamed and deleted paths and the age of files could not be checked';
    if (!this.source) this.notify(`There is no git history here, so ${cost}.`);
    else if (this.source.isShallow)
      this.notify(`This is a shallow clone, so ${cost} in full. Run: git fetch --unshallow`);
    return this.source !== undefined;
  }

  /** A repository without commits has no history, which needs no word. */
  giveUp<T>(error: unknown, fallback: T): T {
    const cause = causeOf(error);
    if (!/bad revision|unknown revision|bad default revision/.test(cause))
      this.notify(`Git's history could not be read: ${cause}`);
    return fallback;
  }

  private async trace(paths: readonly string[], movesLeft: number): Promise<Map<string, Fate>> {
    const source = this.source as HistorySource;
    this.uncommitted ??= source.uncommitted();
    const [uncommitted, lastCommits] = await Promise.all([this.uncommitted, this.lastRemovals(paths)]);
    const pending = new Set(uncommitted.flatMap(({ path }) => lineage(path)));
    const removals = await this.removalsIn(source, [...new Set(lastCommits.values())]);
    const fates = new Map<string, Fate>();
    for (const path of paths) {
      const commit = lastCommits.get(path);
      if (pending.has(path)) fates.set(path, fateFrom(path, undefined, uncommitted));
      else if (commit) fates.set(path, fateFrom(path, commit.slice(0, 7), removals.get(commit) ?? []));
    }
    const movedOn = [...fates.values()].filter(({ movedTo }) => movedTo !== undefined && !this.index.has(movedTo));
    const next = [...new Set(movedOn.map(({ movedTo }) => movedTo ?? ''))];
    const later = next.length > 0 && movesLeft > 1 ? await this.trace(next, movesLeft - 1) : undefined;
    for (const fate of movedOn) {
      const then = later?.get(fate.movedTo ?? '');
      Object.assign(fate, { ...then, movedTo: then?.movedTo, isCertain: fate.isCertain && !!then?.isCertain });
    }
    return fates;
  }

  /** The newest commits, which are all that is searched: older ones cost seconds, and predate the memory files. */
  recentCommits(): Promise<string[]> {
    const { git, tip } = this.source as HistorySource;
    this.commits ??= git
      .run(['rev-list', `--max-count=${LIMITS.historyCommits}`, tip, '--'])
      .then((ids) => ids.match(/\w+/g) ?? []);
    return this.commits;
  }

  /** What recent commits did to some paths, newest first, as `diff-tree -z` prints it with the given flags. */
  async changesTo(paths: readonly string[], flags: readonly string[]): Promise<string> {
    const { git } = this.source as HistorySource;
    const input = `${(await this.recentCommits()).join('\n')}\n`;
    let characters = 0;
    const chunks = groupBy(paths, (path) => {
      characters += path.length + 3;
      return Math.floor(characters / MOST_PATH_CHARACTERS);
    });
    const diff = ['diff-tree', '--stdin', '-r', '-z', '--no-renames', ...flags, '--'];
    const outputs = [...chunks.values()]
      .slice(0, MOST_CALLS)
      .map((chunk) => git.run([...diff, ...chunk], { input, env: { GIT_LITERAL_PATHSPECS: '1' } }));
    return (await Promise.all(outputs)).join('');
  }

  /** Resolves once git is at work on the questions asked so far. */
  async started(): Promise<void> {
    if (this.batch) await this.recentCommits().catch(() => {});
    await new Promise((resolve) => setImmediate(resolve));
  }

  /** For each path, the newest commit that removed it or a file in it. */
  private async lastRemovals(paths: readonly string[]): Promise<Map<string, string>> {
    const asked = new Set(paths);
    const commits = new Map<string, string>();
    for (const [commit, removals] of parseRemovals(await this.changesTo(paths, ['--name-status', '--diff-filter=D']))) {
      for (const path of removals.flatMap((removal) => lineage(removal.path))) {
        if (asked.has(path) && !commits.has(path)) commits.set(path, commit);
      }
    }
    return commits;
  }

  private async removalsIn({ git }: HistorySource, commits: readonly string[]): Promise<Map<string, Removal[]>> {
    if (commits.length === 0) return new Map();
    const diff = (threshold: string) =>
      git.run(['diff-tree', '--stdin', '-r', '-z', '--name-status', threshold, '-l300', '--diff-filter=DR'], {
        input: `${commits.join('\n')}\n`,
      });
    // A partial clone lacks the old contents, but can still tell a file that moved unchanged.
    return parseRemovals(await diff('-M').catch(() => diff('-M100%')));
  }
}

/** How a fate reads in a finding: "renamed to src/a.ts in 4f2a91c". */
export function describeFate({ commit, movedTo }: Fate, show: (path: string) => string = String): string {
  return `${movedTo ? `renamed to ${show(movedTo)}` : 'deleted'} in ${commit ?? 'this change'}`;
}
