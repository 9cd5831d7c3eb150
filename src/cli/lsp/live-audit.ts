import { statSync } from 'node:fs';
import type { Audit } from '../../commands/audit/audit.ts';
import { Auditor, type AuditorOptions } from '../../commands/auditor.ts';
import { isWithin, join, nameOf } from '../../util/paths.ts';

/** Staging, committing and switching branches each write to one of these. */
const GIT_STATE_FILES = ['index', 'HEAD', 'logs/HEAD'];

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

  constructor(
    readonly root: string,
    options: AuditorOptions,
    private readonly listener: AuditListener,
  ) {
    this.auditor = new Auditor({ ...options, cwd: root, skipAges: true });
  }

  get isSettled(): boolean {
    return !this.pending;
  }

  /** The result for the text that the editor holds now. */
  async current(): Promise<Audit | undefined> {
    while (this.pending) await this.pending.done;
    return this.latest;
  }

  /** Whether the result may depend on the text of a file. */
  dependsOn(path: string): boolean {
    const consulted = this.isSettled ? this.latest?.workspace.consulted : undefined;
    return !consulted || consulted.contents.has(path) || consulted.paths.has(path);
  }

  /** Whether a change on disk matters. A build may write thousands of ignored files. */
  isAffectedBy(path: string): boolean {
    const { latest } = this;
    if (!latest) return true;
    const { consulted, repository } = latest.workspace;
    if (consulted.paths.has(path)) return true;
    if (repository && isWithin(repository.gitDir, path))
      return GIT_STATE_FILES.some((name) => join(repository.gitDir, name) === path);
    if (!isWithin(this.root, path)) return [...consulted.folders].some((folder) => join(folder, nameOf(path)) === path);
    const { project } = latest;
    const inside = project.inside(path) ?? '';
    // Git may ignore memory, as it does CLAUDE.local.md.
    return project.index.has(inside) || /(?:^|\/)\.?claude/i.test(inside) || !project.isUnlisted(path);
  }

  /** Audits again, and asks git anew. */
  refresh(): void {
    this.auditor.refresh();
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
