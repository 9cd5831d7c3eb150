import { FactCache } from '../cache/fact-cache.ts';
import { pathsOf } from '../tree/changes.ts';
import { commitOf } from '../tree/commits.ts';
import { howToComplete } from '../tree/completion.ts';
import type { Git } from '../tree/git.ts';
import type { Change } from '../tree/raw-diff.ts';
import { Timeline } from '../tree/timeline.ts';
import { once } from '../util/collections.ts';
import { causeOf } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { isDocumentPath } from '../util/paths.ts';
import { digits } from '../util/words.ts';
import { type ContentSources, OldContents } from './old-contents.ts';
import { Past } from './past.ts';
import type { Progress } from './progress.ts';

export interface HistorySource extends ContentSources {
  /** The newest commit. */
  tip: string;
  isShallow: boolean;
  /** Two states are being compared. What the clone lacks then gets a notice only where it may hide a new finding. */
  isComparison?: boolean;
  /** What leads from the newest commit to the audited state. Only the Claude Code hook knows more than one step. */
  steps(): Promise<Change[][]>;
}

const COST = 'renamed and deleted paths and the age of files could not be checked';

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
  private lacksFolders = false;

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

  /** For a question that history may answer. Tells the user what a missing or incomplete one costs. */
  readonly past = once(async () => {
    const { source } = this;
    const { git, partialClone } = source ?? {};
    if (!git) this.notify(`There is no git history here, so ${COST}.`);
    const [timeline, steps] = await Promise.all([this.timeline(), this.steps()]);
    if (!source?.isComparison) await this.tellOfUnreadCommits();
    // A comparison may fetch what its own change replaced.
    const changed = partialClone ? pathsOf(steps.flat()) : [];
    const replaced = new Set(changed.flatMap((path) => timeline.lastVersionOf(path)?.id ?? []));
    if (replaced.size > 0 && replaced.size <= LIMITS.fetchedVersions) partialClone?.obtain([...replaced]);
    const tellOfLack = once(() =>
      this.notify(
        `Names that are gone may be missed, and a file that moved may count as deleted: this partial clone lacks older contents${partialClone?.excuse}.`,
      ),
    );
    const onLack = (ids: readonly string[] = []) => {
      this.isWhole = false;
      if (this.needsOlderCommits(steps) || ids.some((id) => replaced.has(id))) tellOfLack();
    };
    const contents = new OldContents(source ?? { git: undefined }, this.progress, onLack);
    return new Past(timeline, steps, contents, git?.cache ?? new FactCache(), git, partialClone && onLack);
  });

  /** Runs a question to history. If git fails, the user is told, and there is no answer. */
  async ask<T>(question: (past: Past) => Promise<T> | T): Promise<T | undefined> {
    const past = await this.past();
    try {
      const answer = await question(past);
      if (answer === undefined && this.needsOlderCommits(await this.steps())) await this.tellOfUnreadCommits();
      return answer;
    } catch (error) {
      return this.giveUp(error, undefined);
    }
  }

  /** Where older commits cannot be read, as in a treeless clone, the newest still tells what a change breaks. */
  readonly timeline = once(async () => {
    const { git, tip = '', partialClone } = this.source ?? {};
    if (!git) return new Timeline();
    const timeline = await timelineOf(git, tip).catch(async (error: unknown) => {
      const newest = await commitOf(git, tip)
        .then((commit) => (commit ? Timeline.startingAt(git, commit) : undefined))
        .catch(() => undefined);
      // Releases of git word a missing folder differently, so it is told by the newest commit being readable.
      this.lacksFolders = !!partialClone && !!newest && !(error instanceof TypeError);
      if (!this.lacksFolders) this.giveUp(error, undefined);
      return newest ?? new Timeline();
    });
    if (timeline.isCut) this.isWhole = false;
    return timeline;
  });

  /** What a change breaks shows in the change itself. Only its new text can be about what older commits held. */
  private needsOlderCommits(steps: readonly Change[][]): boolean {
    const writesText = ({ status, path, movedTo = path }: Change) => status !== 'D' && isDocumentPath(movedTo);
    return !this.source?.isComparison || steps.some((changes) => changes.some(writesText));
  }

  private readonly tellOfUnreadCommits = once(async () => {
    const { git, isShallow, isComparison } = this.source ?? {};
    if (!git) return;
    const { isCut, length } = await this.timeline();
    const cost = isComparison ? 'new text could not be checked against older commits' : `${COST} in full`;
    if (isShallow) this.notify(`This is a shallow clone, so ${cost}; ${howToComplete(git, 'shallow')}`);
    if (this.lacksFolders) this.notify(`This is a treeless clone, so ${cost}; ${howToComplete(git, 'partial')}`);
    if (isCut && length >= LIMITS.historyCommits)
      this.notify(
        `Only the last ${digits(LIMITS.historyCommits)} commits were read, so what went before is not reported.`,
      );
  });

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
