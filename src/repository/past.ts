// The history of the audited state as one line of moments: the commits, and after them what is not committed yet.
import type { FactCache, Subject } from '../cache/fact-cache.ts';
import type { Git } from '../tree/git.ts';
import { type Change, RAW, readRawDiff } from '../tree/raw-diff.ts';
import type { Timeline, Version } from '../tree/timeline.ts';
import { batched, groupBy, once, remember } from '../util/collections.ts';
import { FileIndex } from './file-index.ts';
import type { OldContents } from './old-contents.ts';

/** Pairing renamed files is slow, so even this many commits are worth a second process. */
const MANY_FOR_RENAMES = 2;

/** Names the version of a file that an uncommitted step brought. */
export const idInStep = (step: number, path: string): string => `${step} ${path}`;

/** Paths are from the root. */
export class Past {
  /** The moment of the newest commit; -1 without one. */
  readonly tip: number;
  /** The moment of the audited state. */
  readonly now: number;
  private readonly uncommitted = new Map<string, Version[]>();
  private readonly versions = new Map<string, Version[]>();

  constructor(
    readonly timeline: Timeline,
    /** The changes since the newest commit. The last step leads to the audited state. */
    private readonly steps: readonly (readonly Change[])[],
    readonly contents: OldContents,
    readonly cache: FactCache,
    private readonly git?: Git,
    /** Set for a partial clone. Called if only the files that moved unchanged could be recognised. */
    private readonly onExactRenamesOnly?: () => void,
  ) {
    this.tip = timeline.length - 1;
    this.now = this.tip + steps.length;
    for (const [step, changes] of steps.entries()) {
      const at = this.tip + 1 + step;
      const note = (path: string, exists: boolean, existed: boolean) => {
        const versions = remember(this.uncommitted, path, () => []);
        // Where history cannot be read, that a file changed still shows that it was there.
        if (existed && !this.lastVersionOf(path)) versions.push({ at: this.tip, id: 'unknown' });
        if (versions.at(-1)?.at === at) versions.pop();
        versions.push({ at, id: exists ? idInStep(step, path) : undefined });
      };
      for (const { status, path, movedTo } of changes) {
        note(path, status !== 'D' && status !== 'R', status !== 'A');
        if (movedTo) note(movedTo, true, false);
      }
    }
  }

  /** Every file that there ever was, or only those that changed after a moment. */
  paths(after = -1): readonly string[] {
    if (after >= this.tip) return [...this.uncommitted.keys()].filter((path) => this.lastChangeOf(path) > after);
    return after < 0 ? this.allPaths() : this.allPaths().filter((_, at) => (this.lastChanges()[at] ?? -1) > after);
  }

  private readonly allPaths = once(() => [...new Set([...this.timeline.paths, ...this.uncommitted.keys()])]);
  private readonly lastChanges = once(() => this.allPaths().map((path) => this.lastChangeOf(path)));

  /** The files that were removed, and are not back. */
  get former(): FileIndex {
    return this.formerOnce();
  }

  private readonly formerOnce = once(() => {
    const isGone = (path: string) => !this.lastVersionOf(path)?.id;
    const list = () => [...new Set([...this.timeline.removedPaths(), ...this.uncommitted.keys()])].filter(isGone);
    const differences = [...this.uncommitted.keys()].filter(
      (path) => isGone(path) || !this.timeline.lastVersionOf(path)?.id,
    );
    const question = ['former', this.commitAt(this.tip), ...differences.map((path) => `${isGone(path)} ${path}`)];
    return FileIndex.of(this.git?.keepSync(question, list) ?? list());
  });

  /** Oldest first. */
  versionsOf(path: string): Version[] {
    return remember(this.versions, path, () => this.timeline.versionsOf(path).concat(this.uncommitted.get(path) ?? []));
  }

  /** -1 for a file that there never was. */
  lastChangeOf(path: string): number {
    return this.lastVersionOf(path)?.at ?? -1;
  }

  lastChangeAmong(paths: readonly string[]): number {
    return paths.reduce((latest, path) => Math.max(latest, this.lastChangeOf(path)), -1);
  }

  /** Undefined if the file was not there. */
  idAt(path: string, at: number): string | undefined {
    return this.versionsOf(path).findLast((version) => version.at <= at)?.id;
  }

  /** Undefined if the file was not there, or if this clone lacks its content. */
  async textAt(path: string, at: number): Promise<string | undefined> {
    const id = this.idAt(path, at);
    return id && this.contents.text(id);
  }

  /** The files that a moment added or edited, or else those that it edited or removed. */
  changedAt(at: number, side: 'new' | 'old', isWanted: (path: string) => boolean = () => true): string[] {
    const isChanged = (path: string) =>
      this.versionsOf(path).some((version) => version.at === at) && this.idAt(path, side === 'new' ? at : at - 1);
    return this.paths(at - 1)
      .filter(isWanted)
      .filter(isChanged);
  }

  /** Undefined for what is not committed yet. */
  commitAt(at: number): string | undefined {
    return this.timeline.commitAt(at);
  }

  /** Works a fact out from history up to a moment. It is kept if that moment is a commit. */
  factAt<T>(at: number, subject: Subject, workOut: () => Promise<T>): Promise<T> {
    const commit = this.commitAt(at);
    // Moments count from the oldest commit that was read.
    return commit ? this.cache.get([...subject, commit, at], workOut) : workOut();
  }

  /** The new paths of the files that git saw move at a moment. */
  async movesAt(at: number): Promise<Map<string, string>> {
    const find = async () => {
      const changes =
        at > this.tip ? this.steps[at - this.tip - 1] : (await this.renamesIn([at])).get(this.commitAt(at));
      return (changes ?? []).flatMap(({ path, movedTo }): [string, string][] => (movedTo ? [[path, movedTo]] : []));
    };
    return new Map(await this.factAt(at, ['moves'], find));
  }

  private readonly renamesIn = batched(async (moments: number[]) => {
    const pairs = moments.map((at) => `${this.commitAt(at)} ${this.commitAt(at - 1)}`);
    const diff = async (threshold: string) => {
      const args = ['diff-tree', '--stdin', '-r', ...RAW, threshold, '-l1000', '--diff-filter=R'];
      return (await this.git?.runOnLines(args, pairs, MANY_FOR_RENAMES)) ?? [];
    };
    const outputs = await diff('-M').catch(async (error: unknown) => {
      if (!this.onExactRenamesOnly) throw error;
      // Telling a file that moved unchanged takes no old contents.
      const exact = await diff('-M100%');
      this.onExactRenamesOnly();
      return exact;
    });
    return groupBy(readRawDiff(outputs.join('')), ({ commit }): string | undefined => commit);
  });

  private lastVersionOf(path: string): Version | undefined {
    return this.uncommitted.get(path)?.at(-1) ?? this.timeline.lastVersionOf(path);
  }
}
