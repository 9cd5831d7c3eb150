import { RULES } from '../../rules/index.ts';
import type { CacheFolder } from '../cache/cache-folder.ts';
import { FactCache } from '../cache/fact-cache.ts';
import type { Config } from '../config/config.ts';
import { loadConfig } from '../config/load.ts';
import { Inspection } from '../engine/inspection.ts';
import { type Checkout, Workspace } from '../engine/workspace.ts';
import type { Document } from '../markdown/document.ts';
import type { Progress } from '../repository/progress.ts';
import type { AuditOptions, ExplainOptions, ExplainResult } from '../types.ts';
import { remember } from '../util/collections.ts';
import { RecentCache } from '../util/recent-cache.ts';
import { type Audit, type AuditSettings, comparisonOf, runAudit } from './audit/audit.ts';
import { explain } from './explain.ts';

export interface AuditorOptions extends AuditOptions, AuditSettings {
  /** In CI, how to reach the repository. */
  checkout?: Checkout | undefined;
  progress?: Progress | undefined;
  /** Where a project's cache is kept, which the caller saves. Without it, nothing outlasts the auditor. */
  cacheFolderFor?: ((root: string) => CacheFolder | undefined) | undefined;
}

/** What may differ from one question to the next. */
export interface Question {
  /** New contents that are read in place of the files on disk, by real path. */
  drafts?: Map<string, Buffer>;
  /** Ends the work early. The answer is then rejected with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Answers questions about one project, as often as asked. Files are read anew for each question, but text that is
 * unchanged is not parsed again, and git's answers are kept until `refresh`.
 */
export class Auditor {
  private readonly documents = new RecentCache<string, Document>();
  private gitAnswers = new RecentCache<string, unknown>();
  private readonly caches = new Map<string, FactCache>();
  private lastSignal: AbortSignal | undefined;

  constructor(readonly options: AuditorOptions = {}) {}

  async audit(question: Question = {}): Promise<Audit> {
    return runAudit(this.inspect(question), this.options);
  }

  async explain(what: Pick<ExplainOptions, 'files' | 'text'> = {}, question: Question = {}): Promise<ExplainResult> {
    return explain(this.inspect(question), { ...what, cwd: this.options.cwd });
  }

  /** To be called when files on disk changed, or when git's index or HEAD changed. */
  refresh(): void {
    this.gitAnswers = new RecentCache();
  }

  /** Opens the project for one question. Every command starts here. With `config`, none is read. */
  inspect({ drafts, signal, config: given }: Question & { config?: Config } = {}): Inspection {
    const { options, documents, gitAnswers } = this;
    const { cwd, env, addDirs, paths, checkout, claudeVersion, progress, cacheFolderFor } = options;
    signal?.throwIfAborted();
    // A question that was cancelled did not get to ask for all that is still needed.
    if (!this.lastSignal?.aborted) for (const cache of [documents, gitAnswers]) cache.startRound();
    this.lastSignal = signal;
    const scope = comparisonOf(options) ? 'project' : options.scope;
    const workspace = new Workspace({
      cwd,
      env,
      scope,
      addDirs,
      paths,
      checkout,
      drafts,
      signal,
      gitAnswers,
      cacheFor: (root) => remember(this.caches, root, () => new FactCache(cacheFolderFor?.(root))),
    });
    const config = given ?? loadConfig(workspace, RULES, options);
    return new Inspection(workspace, config, { claudeVersion, documents, progress, signal });
  }
}
