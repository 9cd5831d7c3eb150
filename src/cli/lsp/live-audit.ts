import { statSync } from 'node:fs';
import type { Audit } from '../../commands/audit/audit.ts';
import { Auditor, type AuditorOptions } from '../../commands/auditor.ts';
import type { FileEvent } from '../../tree/consulted.ts';
import { folded, mayMatterInAnySpelling } from '../../tree/spelling.ts';
import { remember } from '../../util/collections.ts';
import { below, isWithin, join, parentOf } from '../../util/paths.ts';
import { cacheFolderFor } from '../cache.ts';

/** Staging, committing and switching branches each write to one of these. */
const GIT_STATE_FILES = ['index', 'HEAD', 'logs/HEAD'];

/** What each audit looked up, in the form that all spellings of a path share. */
const foldedPaths = new WeakMap<Set<string>, Set<string>>();

export interface AuditListener {
  drafts(): Map<string, Buffer>;
  onResult(audit: Audit): void;
  onFailure(error: unknown): void;
}

function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return '';
  }
}

/** The audit of one project, kept up to date. One run works at a time, and a change cancels it. */
export class LiveAudit {
  /** The newest result; undefined after a failure. */
  latest: Audit | undefined;
  private readonly auditor: Auditor;
  private pending: { controller: AbortController; done: Promise<void> } | undefined;
  private gitState = '';
  /** What a keystroke works out is not worth writing. */
  private savesCache = false;

  constructor(
    readonly root: string,
    options: AuditorOptions,
    private readonly listener: AuditListener,
  ) {
    this.auditor = new Auditor({ ...options, cwd: root, skipAges: true, cacheFolderFor });
  }

  get isSettled(): boolean {
    return !this.pending;
  }

  /** The result for the text that the editor holds now. */
  async current(): Promise<Audit | undefined> {
    while (this.pending) await this.pending.done;
    return this.latest;
  }

  /** Whether the result may differ after a change, on disk or in the editor. A build may write thousands of ignored files. */
  isAffectedBy(event: FileEvent): boolean {
    const { latest } = this;
    if (!latest) return true;
    const { path } = event;
    const { consulted, repository } = latest.workspace;
    if (
      repository &&
      isWithin(repository.gitDir, path) &&
      GIT_STATE_FILES.includes(below(repository.gitDir, path) ?? '')
    )
      return true;
    const inside = latest.project.inside(path);
    const isInSight =
      this.lookedUp(path) ||
      (inside === undefined
        ? consulted.folders.has(parentOf(path))
        : // Git may ignore memory, as it does CLAUDE.local.md.
          latest.project.index.has(inside) || /(?:^|\/)\.?claude/i.test(inside) || !latest.project.isUnlisted(path));
    // A run that is under way may come to depend on more than the last one did.
    return isInSight && (!this.isSettled || mayMatterInAnySpelling(consulted.dependencies, event));
  }

  /** Whether the last audit read a file, or looked for it. */
  hasConsulted(path: string): boolean {
    return !this.isSettled || !this.latest || this.lookedUp(path);
  }

  /** After a change on disk that needs no audit, the next one must still learn of it. */
  forgetGit(): void {
    this.auditor.refresh();
  }

  /** Audits again, and asks git anew. */
  refresh(): void {
    this.forgetGit();
    this.savesCache = true;
    this.update();
  }

  update(): void {
    const previous = this.pending;
    this.cancel();
    const controller = new AbortController();
    this.pending = { controller, done: this.run(controller.signal, previous?.done) };
  }

  cancel(): void {
    this.pending?.controller.abort();
  }

  private lookedUp(path: string): boolean {
    const paths = this.latest?.workspace.consulted.paths;
    if (!paths) return false;
    return paths.has(path) || remember(foldedPaths, paths, () => new Set([...paths].map(folded))).has(folded(path));
  }

  private async run(signal: AbortSignal, previous: Promise<void> | undefined): Promise<void> {
    await previous;
    // Changes that have already arrived are read first, and share one run.
    await new Promise((resolve) => setImmediate(resolve));
    let report: () => void;
    try {
      signal.throwIfAborted();
      this.followGit();
      const audit = await this.auditor.audit({ drafts: this.listener.drafts(), signal });
      signal.throwIfAborted();
      this.latest = audit;
      if (this.savesCache) audit.workspace.cache.save();
      this.savesCache = false;
      // The first run is what finds the repository.
      if (!this.gitState) this.gitState = this.readGitState();
      report = () => this.listener.onResult(audit);
    } catch (error) {
      if (signal.aborted) {
        if (this.pending?.controller.signal === signal) this.pending = undefined;
        return;
      }
      this.latest = undefined;
      this.auditor.refresh();
      report = () => this.listener.onFailure(error);
    }
    this.pending = undefined;
    report();
  }

  /** Editors seldom report changes in git's own folder. */
  private followGit(): void {
    const state = this.readGitState();
    if (state !== this.gitState) this.auditor.refresh();
    this.gitState = state;
  }

  private readGitState(): string {
    const gitDir = this.latest?.workspace.repository?.gitDir;
    return gitDir ? GIT_STATE_FILES.map((name) => stampOf(join(gitDir, name))).join() : '';
  }
}
