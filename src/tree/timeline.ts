// Every version of every file on the main line. It is read once, and later runs add only the commits that are new.

import { LIMITS } from '../util/limits.ts';
import type { Git } from './git.ts';
import { entriesOfCommit } from './git-storage.ts';
import { RAW, readRawDiff } from './raw-diff.ts';

/** A file's content from the moment `at` on. A moment is a place in the list of commits. */
export interface Version {
  at: number;
  /** Of its blob. Undefined where the file was removed. */
  id: string | undefined;
}

const CACHE_KIND = 'history';
/** A known commit is nearly always among so many of the newest. */
const FEW_COMMITS = 100;
/** Comparing so many commits again is quicker than writing all of history. */
const MOST_UNSAVED = 20;
/** A history that is too long starts at a commit whose id starts like this, so that the start seldom moves. */
const START_MARK = '00';
const MOST_BEYOND_LIMIT = 2000;

/** The commits of the main line, oldest first. A merge counts as one change. */
export class Timeline {
  constructor(
    /** Each is "<time> <id>". */
    private readonly commits: readonly string[] = [],
    /** By path, its versions as "<moment>:<id>," in order. Most are never asked for, so they stay text. */
    private readonly trails = new Map<string, string>(),
    /** Older commits were left out. */
    readonly isCut = false,
  ) {}

  /** The state of one commit, without its history. */
  static async startingAt(git: Git, commit: string, time = '0'): Promise<Timeline> {
    const trails = [...(await entriesOfCommit(git, commit))].map(([path, { id }]) => [path, `0:${id},`] as const);
    return new Timeline([`${time} ${commit}`], new Map(trails), true);
  }

  static async read(git: Git, tip: string): Promise<Timeline> {
    const { folder } = git.cache;
    const known = Timeline.parse(folder?.read(CACHE_KIND));
    const all = await known.commitsUpTo(git, tip);
    const start = all.findLastIndex(
      (commit, at) => at < all.length - LIMITS.historyCommits && (at === 0 || idOf(commit).startsWith(START_MARK)),
    );
    const commits = all.slice(Math.max(0, start));
    const shared = commits.findLastIndex((commit, at) => commit === known.commits[at]) + 1;
    if (shared === commits.length && shared === known.length) return known;
    const [time, oldest = ''] = commits[0]?.split(' ') ?? [];
    const base =
      shared > 0 ? known.upTo(shared) : start < 0 ? new Timeline() : await Timeline.startingAt(git, oldest, time);
    const timeline = await base.extendedTo(git, commits);
    if (shared === 0 || commits.length - shared > MOST_UNSAVED) folder?.write(CACHE_KIND, timeline.format());
    return timeline;
  }

  get length(): number {
    return this.commits.length;
  }

  get paths(): Iterable<string> {
    return this.trails.keys();
  }

  /** Undefined for a moment after the newest commit. */
  commitAt(at: number): string | undefined {
    const commit = this.commits[at];
    return commit && idOf(commit);
  }

  /** In seconds since 1970. */
  timeAt(at: number): number {
    return Number.parseInt(this.commits[at] ?? '', 10);
  }

  versionsOf(path: string): Version[] {
    return (this.trails.get(path)?.split(',').slice(0, -1) ?? []).map(versionOf);
  }

  lastVersionOf(path: string): Version | undefined {
    const trail = this.trails.get(path);
    return trail ? versionOf(trail.slice(trail.lastIndexOf(',', trail.length - 2) + 1, -1)) : undefined;
  }

  /** The files that were removed, and are not back. */
  removedPaths(): string[] {
    const removed: string[] = [];
    this.trails.forEach((trail, path) => {
      if (trail.endsWith(':,')) removed.push(path);
    });
    return removed;
  }

  /** Whether the newest commit has another content for a file than a moment had. */
  hasChangedSince(path: string, moment: number): boolean {
    const trail = this.trails.get(path) ?? '';
    const last = trail.slice(trail.lastIndexOf(',', trail.length - 2) + 1);
    if (!(Number.parseInt(last, 10) > moment)) return false;
    const id = last.slice(last.indexOf(':'));
    // Only a content that the file had before needs a closer look.
    if (trail.indexOf(id) === trail.length - id.length) return true;
    return this.versionsOf(path).findLast(({ at }) => at <= moment)?.id !== this.lastVersionOf(path)?.id;
  }

  private async commitsUpTo(git: Git, tip: string): Promise<string[]> {
    const list = async (most: number) => {
      const args = ['rev-list', '--first-parent', '--timestamp', '--reverse', `--max-count=${most}`, tip, '--'];
      return (await git.run(args)).split('\n').slice(0, -1);
    };
    const newest = this.length > 0 ? await list(FEW_COMMITS) : [];
    const joint = this.commits.lastIndexOf(newest[0] ?? '');
    return joint < 0 ? list(LIMITS.historyCommits + MOST_BEYOND_LIMIT) : this.commits.slice(0, joint).concat(newest);
  }

  /** Without the later commits, as after a rebase or a switch of branches. */
  private upTo(length: number): Timeline {
    for (const path of length < this.length ? this.paths : []) {
      if ((this.lastVersionOf(path)?.at ?? 0) < length) continue;
      const kept = this.versionsOf(path).filter(({ at }) => at < length);
      if (kept.length === 0) this.trails.delete(path);
      else this.trails.set(path, kept.map(({ at, id = '' }) => `${at}:${id},`).join(''));
    }
    return new Timeline(this.commits.slice(0, length), this.trails, this.isCut);
  }

  private async extendedTo(git: Git, commits: readonly string[]): Promise<Timeline> {
    const { trails, length } = this;
    const ids = commits.map(idOf);
    const pairs = ids.slice(length).map((id, at) => `${id} ${ids[length + at - 1] ?? ''}`.trim());
    const moments = new Map(ids.slice(length).map((id, at) => [id, length + at]));
    for (const output of await git.runOnLines(['diff-tree', '--stdin', '-r', '--root', '--no-renames', ...RAW], pairs))
      for (const { commit, path, after } of readRawDiff(output))
        trails.set(path, `${trails.get(path) ?? ''}${moments.get(commit)}:${after?.id ?? ''},`);
    return new Timeline(commits, trails, this.isCut);
  }

  private format(): string {
    const fields = [String(this.isCut), this.commits.join('\n')];
    for (const [path, trail] of this.trails) fields.push(path, trail);
    return fields.join('\0');
  }

  private static parse(text: string | undefined): Timeline {
    const fields = text?.split('\0') ?? [];
    const trails = new Map<string, string>();
    for (let at = 2; at < fields.length; at += 2) trails.set(fields[at] as string, fields[at + 1] as string);
    return new Timeline(fields[1]?.split('\n'), trails, fields[0] === 'true');
  }
}

const idOf = (commit: string) => commit.slice(commit.indexOf(' ') + 1);

const versionOf = (text: string): Version => ({
  at: Number.parseInt(text, 10),
  id: text.slice(text.indexOf(':') + 1) || undefined,
});
