import { FactCache } from '../cache/fact-cache.ts';
import { pathsOf } from '../tree/changes.ts';
import { commitOf } from '../tree/commits.ts';
import type { Git } from '../tree/git.ts';
import type { Change } from '../tree/raw-diff.ts';
import { Timeline } from '../tree/timeline.ts';
import { once } from '../util/collections.ts';
import { causeOf } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { digits } from '../util/words.ts';
import { type ContentSources, OldContents } from './old-contents.ts';
import { Past } from './past.ts';
import type { Progress } from './progress.ts';

export interface HistorySource extends ContentSources {
  /** The newest commit. */
  tip: string;
  isShallow: boolean;
  /** Two states are being compared. The change itself matters most then, so a shallow clone needs no notice. */
  isComparison?: boolean;
  /** What leads from the newest commit to the audited state. Only the Claude Code hook knows more than one step. */
  steps(): Promise<Change[][]>;
}

/** Whether git failed only because there is no commit yet. */
export const isUnborn = (error: unknown): boolean => /bad revision|unknown revision/.test(causeOf(error));

/** May be called early, so that git works while memory is parsed. */
export const timelineOf = (git: Git, tip: string): Promise<Timeline> =>
  git.keep(['timeline', tip], () => Timeline.read(git, tip));

/** Opens the past of one state, and tells the user what could not be read of it. */
export class History {
  /** False once some of it was needed and could not be had. */
  isWhole: boolean;
  /** False if git could not tell what is uncommitted. */
  knowsChanges = true;

  constructor(
    readonly source: HistorySource | undefined,
    private readonly notify: (notice: string) => void,
    private readonly progress: Progress,
  ) {
    this.isWhole = source?.git !== undefined && !source.isShallow;
  }

  readonly steps = once(async () => {
    const steps = await this.source?.steps().catch((error) => this.giveUp(error, undefined));
    this.knowsChanges = steps !== undefined;
    return steps ?? [[]];
  });

  /** For a question that history may answer. Tells the user what a missing or shallow one costs. */
  readonly past = once(async () => {
    const { source } = this;
    const cost = 'renamed and deleted paths and the age of files could not be checked';
    if (!source?.git) this.notify(`There is no git history here, so ${cost}.`);
    else if (source.isShallow && !source.isComparison)
      this.notify(`This is a shallow clone, so ${cost} in full. Run: git fetch --unshallow`);
    const [timeline, steps] = await Promise.all([this.timeline(), this.steps()]);
    if (timeline.isCut && this.isWhole)
      this.lack(
        `Only the last ${digits(LIMITS.historyCommits)} commits were read, so what went before is not reported.`,
      );
    // A comparison may fetch what its own change replaced.
    const replaced = source?.partialClone ? pathsOf(steps.flat()) : [];
    const ids = replaced.flatMap((path) => timeline.lastVersionOf(path)?.id ?? []);
    if (ids.length > 0 && ids.length <= LIMITS.fetchedVersions) source?.partialClone?.obtain(ids);
    const onLack = () => this.lack('This partial clone lacks older contents, so not all that they defined is known.');
    const contents = new OldContents(source ?? { git: undefined }, this.progress, onLack);
    return new Past(timeline, steps, contents, source?.git?.cache ?? new FactCache(), source?.git);
  });

  /** Runs a question to history. If git fails, the user is told, and there is no answer. */
  async ask<T>(question: (past: Past) => Promise<T> | T): Promise<T | undefined> {
    const past = await this.past();
    try {
      return await question(past);
    } catch (error) {
      return this.giveUp(error, undefined);
    }
  }

  /** Where older commits cannot be read, as in a treeless clone, the newest still tells what a change breaks. */
  readonly timeline = once(async () => {
    const { git, tip = '' } = this.source ?? {};
    if (!git) return new Timeline();
    return timelineOf(git, tip).catch(async (error) => {
      this.giveUp(error, undefined);
      const commit = await commitOf(git, tip).catch(() => undefined);
      return commit ? Timeline.startingAt(git, commit).catch(() => new Timeline()) : new Timeline();
    });
  });

  private lack(notice: string): void {
    this.isWhole = false;
    if (!this.source?.isComparison) this.notify(notice);
  }

  /** Tells the user that git failed, unless the repository just has no commits yet, and returns `fallback`. */
  private giveUp<T>(error: unknown, fallback: T): T {
    // A fault of memlint's own must not pass for missing history.
    if (error instanceof TypeError) throw error;
    if (isUnborn(error)) return fallback;
    this.isWhole = false;
    this.notify(`Git's history could not be read: ${causeOf(error)}`);
    return fallback;
  }
}
