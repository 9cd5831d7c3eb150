import type { Config } from '../config/config.ts';
import { Loader } from '../loading/loader.ts';
import { type Release, releaseOf } from '../loading/releases.ts';
import { describeSwitch } from '../loading/switches.ts';
import { Document } from '../markdown/document.ts';
import { Memory } from '../memory/memory.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { Secrets } from '../memory/secrets.ts';
import type { Progress } from '../repository/progress.ts';
import { Project, type Snapshot } from '../repository/project.ts';
import { templateFolders } from '../repository/template-folders.ts';
import { letGitGoOn } from '../tree/git.ts';
import { remember } from '../util/collections.ts';
import { isWithin } from '../util/paths.ts';
import type { RecentCache } from '../util/recent-cache.ts';
import { listOf } from '../util/words.ts';
import type { Diagnostic } from './findings.ts';
import { namedIndexFolders, namedInProject, noteUncheckedFiles } from './named-files.ts';
import { runRules } from './run-rules.ts';
import { workingSnapshot } from './snapshots.ts';
import { noteSparseFiles } from './sparse-notice.ts';
import type { Workspace } from './workspace.ts';

interface InspectionOptions {
  claudeVersion: string | undefined;
  /** Parsed files by their bytes. The states of one project mostly hold the same text. */
  documents: RecentCache<string, Document>;
  progress: Progress | undefined;
  signal: AbortSignal | undefined;
}

interface ModelOptions {
  /** Default: the files on disk. */
  snapshot?: Snapshot | undefined;
  /** Where notices go. Default: to those of the workspace, which the user sees. */
  notices?: Set<string>;
  /** Default: the project's root. */
  launchFolder?: string;
  /** Read the memory in templates, and in folders that the configuration ignores, too. */
  readsEverything?: boolean;
  /** Lets the user's own environment variables turn memory off. */
  heedsAllSwitches?: boolean;
  /** Starts on history along with the list of files. */
  expectsHistory?: boolean;
  /** Files to look at even if git ignores them. Default: the paths of the workspace. */
  named?: readonly string[];
  /** Folders whose MEMORY.md is read, whichever project it is for. Default: those that the paths name. */
  indexFolders?: readonly string[];
}

function noteSwitches({ notices }: Project, { loader, files }: Memory): void {
  for (const one of loader.settings.switches) {
    // Many people turn auto memory off for good, and need no reminder.
    const isWorthSaying = one.stops.includes('reads') || (!one.isHeeded && files.some(({ kind }) => kind === 'index'));
    if (isWorthSaying) notices.add(describeSwitch(one));
  }
}

/** The work on one question: it models states of the project, and runs the rules on them. */
export class Inspection {
  private readonly release: Release;

  constructor(
    readonly workspace: Workspace,
    readonly config: Config,
    private readonly options: InspectionOptions,
  ) {
    this.release = releaseOf(options.claudeVersion ?? config.data.claudeVersion);
  }

  /** Lists the files of one state, and models its memory. */
  async model(options: ModelOptions = {}): Promise<ProjectModel> {
    const { workspace, config } = this;
    const { snapshot, notices = workspace.notices, launchFolder = workspace.root } = options;
    const listed = snapshot ?? workingSnapshot(workspace, options.expectsHistory);
    // The files of the launch are parsed while git lists the others.
    const { named = workspace.paths, indexFolders = namedIndexFolders(workspace) } = options;
    const launch = workspace.launch(launchFolder, this.release, snapshot?.tree, indexFolders);
    const loader = new Loader({ ...launch, heedsAllSwitches: options.heedsAllSwitches }, (bytes) =>
      remember(this.options.documents, bytes.toString('latin1'), () => new Document(bytes, false, workspace.cache)),
    );
    const state = await listed;
    await letGitGoOn();
    this.throwIfCancelled();

    const project = new Project(workspace, state, notices, this.options.progress);
    const isLeftOut = options.readsEverything ? () => false : this.leftOutOf(project, !!state.history?.isComparison);
    const memory = new Memory(project, loader, isLeftOut, namedInProject(workspace, project, named));
    noteUncheckedFiles(workspace, project, memory, config.isIgnored);
    noteSwitches(project, memory);
    const sparse = [...(state.listing.sparse?.keys() ?? [])].filter((path) => !isLeftOut(path));
    if (sparse.length > 0) noteSparseFiles(workspace, project, memory, sparse);
    return { project, memory, secrets: await Secrets.of(memory) };
  }

  /** The findings of the rules that are on, or of `only` some of them. */
  async findings(model: ProjectModel, only?: ReadonlySet<string>): Promise<Diagnostic[]> {
    const findings = await runRules(model, this.config, { only, signal: this.options.signal });
    this.throwIfCancelled();
    return findings;
  }

  /** A call of git that was cut off reads like missing history, so a cancelled run must give no result. */
  throwIfCancelled(): void {
    this.options.signal?.throwIfAborted();
  }

  /** Tests a path from the root for being ignored by the configuration, or part of a template. */
  private leftOutOf(project: Project, isComparison: boolean): (path: string) => boolean {
    const { workspace, config } = this;
    const isNamed = (folder: string) => workspace.paths.some((path) => isWithin(project.absolute(folder), path));
    const templates = templateFolders(project.index).filter((folder) => !isNamed(folder) && !config.isIgnored(folder));
    // This is no news of a change, and a hook would say it on every commit.
    if (templates.length > 0 && !isComparison)
      project.notices.add(
        `Taken for templates of other projects, and left out unless named as a path: ${listOf(templates)}`,
      );
    return (path) => config.isIgnored(path) || templates.some((folder) => isWithin(folder, path));
  }
}
