import { type Change, isRemoval } from '../tree/changes.ts';
import type { CommitLog } from '../tree/commit-log.ts';
import { batched, groupBy, maxBy, once, remember } from '../util/collections.ts';
import { causeOf } from '../util/errors.ts';
import { below, isWithin, lineage } from '../util/paths.ts';
import type { FileIndex } from './file-index.ts';
import { FormerPaths } from './former-paths.ts';
import { lastRemovals, removalsIn } from './removals.ts';

/** What became of a file or folder that is gone. */
export interface Fate {
  path: string;
  /** The newest commit that held it under this name. */
  lastSeenIn: string;
  /** Undefined when the change is not committed yet. */
  commit: string | undefined;
  /** Where it is today, if git saw it move. */
  movedTo?: string;
  /** At least half of its files moved, and all of those went to `movedTo`. */
  isCertain: boolean;
  /** It has come and gone more than once, like a folder for work in progress. */
  isTransient?: boolean;
  /** The first step of its way. The other fields describe the last, if it moved on from there. */
  departure?: Departure;
}

/** The change in which a path lost its name. */
export interface Departure {
  /** Undefined when the change is not committed yet. */
  commit: string | undefined;
  movedTo: string | undefined;
  /** The files that the change added, deleted and renamed. */
  changes: readonly Change[];
}

export interface HistorySource {
  log: CommitLog;
  isShallow: boolean;
  /** Two states are being compared. Only `uncommitted` matters then, so a shallow clone needs no notice. */
  isComparison?: boolean;
  /** How the audited tree differs from the newest commit of the log. */
  uncommitted(): Promise<Change[]>;
}

/** How many renames in a row are followed. */
const MOST_MOVES = 3;

/** Reads a path's fate from the changes that removed it. A folder went where most of its files went. */
export function fateFrom(
  path: string,
  lastSeenIn: string,
  commit: string | undefined,
  changes: readonly Change[],
): Fate {
  const own = changes.filter((change) => isRemoval(change) && isWithin(path, change.path));
  const destinations = own.flatMap(({ path: from, movedTo }) => {
    const rest = below(path, from) ? from.slice(path.length) : '';
    return movedTo?.endsWith(rest) ? [movedTo.slice(0, movedTo.length - rest.length)] : [];
  });
  const [movedTo, votes = []] = maxBy(groupBy(destinations, String), ([, all]) => all.length) ?? [];
  const isMove = votes.length * 2 >= own.length;
  return {
    path,
    lastSeenIn,
    commit,
    movedTo: isMove ? movedTo : undefined,
    isCertain: isMove && votes.length === destinations.length,
    departure: { commit, movedTo: isMove ? movedTo : undefined, changes },
  };
}

/** Asks git what became of missing paths. Questions of one tick share their calls. */
export class History {
  private wasAsked = false;
  /** Set once `everRemoved` is listing all removed files. That list then spares git the search for other paths. */
  private isListingRemovals = false;
  private readonly endOfTick = batched(async () => {});
  private readonly removals = new Map<string, Promise<string[]>>();
  private readonly contents = new Map<string, Promise<Map<string, Buffer>>>();
  private readonly readTogether = batched(
    async (names: string[]) => this.source?.log.readFiles(names) ?? new Map<string, Buffer>(),
  );
  private readonly traceTogether = batched((paths: string[]) =>
    this.trace(this.source?.log as CommitLog, paths, MOST_MOVES).catch((error) =>
      this.giveUp(error, new Map<string, Fate>()),
    ),
  );

  constructor(
    readonly source: HistorySource | undefined,
    private readonly index: FileIndex,
    private readonly notify: (notice: string) => void,
  ) {}

  readonly uncommitted = once(
    async () => (await this.source?.uncommitted().catch((error) => this.giveUp(error, []))) ?? [],
  );

  /** The log, if there is one. Tells the user what a missing or shallow one costs. */
  open(): CommitLog | undefined {
    const cost = 'renamed and deleted paths and the age of files could not be checked';
    if (!this.source) this.notify(`There is no git history here, so ${cost}.`);
    else if (this.source.isShallow && !this.source.isComparison)
      this.notify(`This is a shallow clone, so ${cost} in full. Run: git fetch --unshallow`);
    return this.source?.log;
  }

  /** The fate of each path that history once held. Paths are relative to the root. */
  async fatesOf(paths: readonly string[]): Promise<Map<string, Fate>> {
    const log = paths.length > 0 && this.open();
    if (!log) return new Map();
    this.wasAsked = true;
    // Another question of this tick may yet start the list. All that wait for it then go on together.
    if (!this.isListingRemovals) await this.endOfTick([]);
    if (this.isListingRemovals) await this.everRemoved();
    return this.traceTogether(paths.filter(Boolean));
  }

  /** The files that the change in hand removes. */
  readonly justRemoved = once(
    async () => new FormerPaths((await this.uncommitted()).filter(isRemoval).map(({ path }) => path)),
  );

  /**
   * All files that were removed, to look up a name whose folder is not known. This is the costliest question. A
   * comparison is about what its change breaks, and so looks no further back than that.
   */
  readonly everRemoved = once(async () => {
    const log = this.open();
    if (!log || this.source?.isComparison) return this.justRemoved();
    this.wasAsked = true;
    this.isListingRemovals = true;
    const [latest, older] = await Promise.all([
      this.justRemoved(),
      log.removedFiles().catch((error) => this.giveUp(error, [])),
    ]);
    return new FormerPaths([...latest.files, ...older]);
  });

  /** What a file held at a commit. Undefined if it was not there, or if this clone lacks its content. */
  async contentAt(commit: string, path: string): Promise<Buffer | undefined> {
    const name = `${commit}:${path}`;
    return (await remember(this.contents, name, () => this.readTogether([name]))).get(name);
  }

  /** The Markdown files of a commit that are gone from the audited tree. It may name other removed files too. */
  removedSince(commit: string): Promise<string[]> {
    if (this.isListingRemovals) return this.removedDocuments();
    return remember(this.removals, commit, async () => {
      const committed = await this.source?.log.documentsRemovedSince(commit).catch((error) => this.giveUp(error, []));
      return [...(committed ?? []), ...(await this.uncommitted()).filter(isRemoval).map(({ path }) => path)];
    });
  }

  private readonly removedDocuments = once(async () =>
    (await this.everRemoved()).files.filter((path) => path.endsWith('.md')),
  );

  /** Waits for the list of commits if a question needs it, so that git can work on while other rules run. */
  async ready(): Promise<void> {
    if (this.wasAsked) await this.source?.log.commits().catch(() => {});
  }

  /** Tells the user that git failed, unless the repository just has no commits yet, and returns `fallback`. */
  giveUp<T>(error: unknown, fallback: T): T {
    const cause = causeOf(error);
    if (!/bad revision|unknown revision/.test(cause)) this.notify(`Git's history could not be read: ${cause}`);
    return fallback;
  }

  private async trace(log: CommitLog, asked: readonly string[], movesLeft: number): Promise<Map<string, Fate>> {
    const former = this.isListingRemovals ? await this.everRemoved() : undefined;
    const paths = former ? asked.filter((path) => former.has(path)) : asked;
    const [uncommitted, last] = await Promise.all([this.uncommitted(), lastRemovals(log, paths)]);
    const pending = new Set(uncommitted.filter(isRemoval).flatMap(({ path }) => lineage(path)));
    const removals = await removalsIn(log, [...new Set([...last.values()].map(({ commit }) => commit))]);
    const fates = new Map<string, Fate>();
    for (const path of paths) {
      const { commit, isTransient } = last.get(path) ?? {};
      if (pending.has(path)) fates.set(path, fateFrom(path, log.tip, undefined, uncommitted));
      else if (commit)
        fates.set(path, {
          ...fateFrom(path, `${commit}^`, commit.slice(0, 7), removals.get(commit) ?? []),
          isTransient,
        });
    }
    const movedOn = [...fates.values()].filter(({ movedTo }) => movedTo !== undefined && !this.index.has(movedTo));
    const next = [...new Set(movedOn.map(({ movedTo }) => movedTo ?? ''))];
    const later = next.length > 0 && movesLeft > 1 ? await this.trace(log, next, movesLeft - 1) : undefined;
    for (const fate of movedOn) {
      const then = later?.get(fate.movedTo ?? '');
      const { path, lastSeenIn, departure } = fate;
      Object.assign(fate, {
        ...then,
        path,
        lastSeenIn,
        departure,
        movedTo: then?.movedTo,
        isCertain: fate.isCertain && !!then?.isCertain,
      });
    }
    return fates;
  }
}

/** How a fate reads in a finding: "renamed to src/a.ts in 4f2a91c". */
export function describeFate({ commit, movedTo }: Fate, show: (path: string) => string = String): string {
  return `${movedTo ? `renamed to ${show(movedTo)}` : 'deleted'} in ${commit ?? 'this change'}`;
}
