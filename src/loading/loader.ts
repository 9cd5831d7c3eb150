import type { Document } from '../markdown/document.ts';
import type { Level } from '../types.ts';
import { remember, uniqueBy } from '../util/collections.ts';
import { below, isWithin, join, lineage, parentOf } from '../util/paths.ts';
import { Contents, verbatimContent } from './contents.ts';
import { loadAgentMemory, loadAutoMemory, loadOtherIndexes } from './indexes.ts';
import type { Launch } from './launch.ts';
import { isScoped, type Load, rootOf, type Skip } from './load.ts';
import { CLIENT, FIRST_RELEASE_WITH } from './releases.ts';
import { followConfigFolder, readSettings, type Settings } from './settings.ts';
import { Walk, type WalkContext } from './walk.ts';

const MEMORY_ENTRIES = ['CLAUDE.md', 'CLAUDE.local.md', 'AGENTS.md', '.claude'];

const isProjectLevel = ({ level }: Load) => level === 'project' || level === 'local';

/** Whether it is an AGENTS.md or is imported by one. The client walks those apart, so it may send a rule twice. */
export const isOfAgentsStep = (load: Load): boolean => rootOf(load).kind === 'agents';

/** Drops the loads that the client would not send again. */
export const sentOnce = (loads: readonly Load[]): Load[] =>
  uniqueBy(loads, (load) => `${isOfAgentsStep(load)} ${load.path}`);

/** The model of Claude Code's loader for one launch. docs/loading.md describes what it does. */
export class Loader {
  readonly launch: Launch;
  readonly settings: Settings;
  readonly contents: Contents;
  /** In the order in which it is sent. */
  readonly atLaunch: Load[];
  readonly forSubagents: Load[];
  /** Those of `otherIndexFolders`, which are no part of this launch. */
  readonly otherIndexes: Load[];
  /** Each file that was passed over, at launch or for a read. It may still load in another way. */
  readonly skips: Skip[] = [];
  private readonly context: WalkContext;
  private readonly launchPaths: Set<string>;
  private readonly candidatesByFolder = new Map<string, Load[]>();
  /** A CLAUDE.md in the launch folder or above it, which switches AGENTS.md files off. */
  private readonly firstClaudeFile: string | undefined;
  private readonly memoryFolders = new Map<string, string>();

  constructor(asStarted: Launch, parse: (bytes: Buffer) => Document) {
    const launch = followConfigFolder(asStarted);
    this.launch = launch;
    this.settings = readSettings(launch);
    this.contents = new Contents(launch, parse);
    this.context = {
      launch,
      settings: this.settings,
      contents: this.contents,
      onSkip: (skip) => this.skips.push(skip),
    };
    this.firstClaudeFile = lineage(launch.cwd).flatMap((folder) => this.claudeFilesIn(folder))[0];
    const agentMemory = loadAgentMemory(this.context);
    const isOfMainAgent = ({ subagent }: Load) => subagent === this.settings.mainAgent;
    this.atLaunch = [...agentMemory.filter(isOfMainAgent), ...this.loadAtLaunch(), ...loadAutoMemory(this.context)];
    this.forSubagents = agentMemory.filter((load) => !isOfMainAgent(load));
    this.otherIndexes = loadOtherIndexes(this.context);
    this.launchPaths = new Set(this.atLaunch.map(({ path }) => path));
  }

  /** Whether reading a file can load anything: both its path and its real path must be in a working folder. */
  isInWorkingFolders(file: string): boolean {
    const { tree } = this.launch;
    const folders = this.settings.workingFolders.flatMap((folder) => [folder, tree.locate(folder).realPath]);
    return [file, tree.locate(file).realPath].every((path) => folders.some((folder) => isWithin(folder, path)));
  }

  /** What a read in a folder may add: the nested files on the way there, and every scoped rule in force. */
  candidates(folder: string): Load[] {
    const deepest = this.memoryFolderOf(folder);
    return remember(this.candidatesByFolder, deepest, () => this.loadOnRead(deepest));
  }

  /** The deepest folder, from `folder` up to the launch folder, that may hold memory files. */
  private memoryFolderOf(folder: string): string {
    const { tree, cwd } = this.launch;
    if (!below(cwd, folder)) return cwd;
    return remember(this.memoryFolders, folder, () =>
      MEMORY_ENTRIES.some(
        (name) => tree.locate(join(folder, name)).kind !== 'missing' || tree.isLink(join(folder, name)),
      )
        ? folder
        : this.memoryFolderOf(parentOf(folder)),
    );
  }

  private loadAtLaunch(): Load[] {
    const { cwd, personal, addedFolders } = this.launch;
    const walk = new Walk(this.context, this.settings.externalApproved);
    const personalLoads = personal
      ? [
          ...walk.file(join(personal.managedFolder, 'CLAUDE.md'), 'managed', 'instructions'),
          ...this.managedText(),
          ...walk.rules(join(personal.managedFolder, '.claude/rules'), 'managed', cwd),
          ...walk.file(join(personal.configFolder, 'CLAUDE.md'), 'user', 'instructions'),
          ...walk.rules(join(personal.configFolder, 'rules'), 'user', cwd),
        ]
      : [];
    const folders = lineage(cwd).map((folder) => ({ folder, loads: this.folderFiles(walk, folder) }));
    const steps = [...folders, ...addedFolders.map((folder) => ({ folder, loads: this.addedFiles(walk, folder) }))];
    const sent = steps.flatMap(({ loads }) => loads).filter((load) => !isScoped(load));
    const agentsWalk = new Walk(this.context, this.settings.externalApproved);
    for (const folder of lineage(cwd).filter((one) => !this.isMainCheckout(one))) {
      // AGENTS.md goes before the first file of a deeper folder, or else last.
      const deeper = steps.findIndex(
        (step) => below(folder, step.folder) && step.loads.some((load) => !isScoped(load)),
      );
      const loads = this.agentsFiles(agentsWalk, folder, sent);
      steps.splice(deeper < 0 ? steps.length : deeper, 0, { folder, loads });
    }
    const loads = steps.flatMap((step) => step.loads);
    const { launchOff, instructionFiles } = this.settings;
    return [...personalLoads, ...loads]
      .filter((load) => !isScoped(load))
      .flatMap((load) => {
        const isManagedOnly = instructionFiles === 'managed-only' && load.level !== 'managed';
        return this.skipIf(launchOff ?? (isManagedOnly && 'instructionFiles is "managed-only"'), load);
      });
  }

  private loadOnRead(deepest: string): Load[] {
    const { cwd, personal } = this.launch;
    // A read never loads from outside the launch folder, even with the user's approval.
    const walk = new Walk(this.context, false);
    const scopedRules = (folder: string, level: Level, base: string) =>
      walk.rules(folder, level, base).filter(isScoped);
    const personalRules = personal
      ? [
          ...scopedRules(join(personal.managedFolder, '.claude/rules'), 'managed', cwd),
          ...scopedRules(join(personal.configFolder, 'rules'), 'user', cwd),
        ]
      : [];
    const folders = lineage(deepest)
      .filter((folder) => below(cwd, folder))
      .map((folder) => ({ folder, loads: this.folderFiles(walk, folder) }));
    const outerRules = lineage(cwd)
      .filter((folder) => !this.isMainCheckout(folder) && !this.isHomeAboveProject(folder))
      .flatMap((folder) => scopedRules(join(folder, '.claude/rules'), 'project', folder));
    const nested = folders.flatMap(({ folder, loads }) => loads.map((load) => inFolder(load, folder)));
    const sent = [...this.atLaunch.filter(isProjectLevel), ...nested.filter((load) => load.base === undefined)];
    const agentsWalk = new Walk(this.context, false);
    const agents = folders.flatMap(({ folder }) =>
      this.agentsFiles(agentsWalk, folder, sent).map((load) => inFolder(load, folder)),
    );
    return [...personalRules, ...nested, ...outerRules, ...agents]
      .filter((load) => !this.wasSentAtLaunch(load))
      .flatMap((load) => this.skipIf(this.settings.readsOff, load))
      .map((load) => (load.sent.text.length > CLIENT.onReadCharacters ? cutForRead(load) : load));
  }

  /** The client goes by names. It sees through a link to a nested file's folder, and through no other. */
  private wasSentAtLaunch({ path, via, folder }: Load): boolean {
    if (this.launchPaths.has(path)) return true;
    const { tree, release } = this.launch;
    const name = folder && !via && release.linkedFoldersOnce && below(folder, path);
    return !!name && this.launchPaths.has(join(tree.locate(folder).realPath, name));
  }

  private managedText(): Load[] {
    const { managedText } = this.settings;
    if (!managedText) return [];
    // The client's own name for this text. Being no real path, it keeps fixes away from the settings file.
    const content = verbatimContent('<managed-settings>', Buffer.from(managedText.text));
    return [{ path: managedText.file.path, level: 'managed', kind: 'setting', content, sent: content.document.sent }];
  }

  private folderFiles(walk: Walk, folder: string, isAdded = false): Load[] {
    const hasShared = isAdded || !this.isMainCheckout(folder);
    const hasClaudeFolder = isAdded || (hasShared && !this.isHomeAboveProject(folder));
    return [
      ...(hasShared ? walk.file(join(folder, 'CLAUDE.md'), 'project', 'instructions') : []),
      ...(hasClaudeFolder ? walk.file(join(folder, '.claude/CLAUDE.md'), 'project', 'instructions') : []),
      ...(hasClaudeFolder ? walk.rules(join(folder, '.claude/rules'), 'project', folder) : []),
      ...walk.file(join(folder, 'CLAUDE.local.md'), 'local', 'instructions'),
    ];
  }

  private addedFiles(launchWalk: Walk, folder: string): Load[] {
    const { addedFoldersOff } = this.settings;
    const walk = addedFoldersOff ? this.trialWalk() : launchWalk;
    // A read finds the memory of the launch folder's own parents and children, added or not.
    const isFoundByReads = isWithin(this.launch.cwd, folder) || isWithin(folder, this.launch.cwd);
    return this.folderFiles(walk, folder, true).filter((load) => {
      const reason = isScoped(load) ? 'a rule with paths never loads from an added folder' : addedFoldersOff;
      if (reason && !isFoundByReads && !load.via) this.skips.push({ ...load, cause: 'added-folder', reason });
      return !reason;
    });
  }

  /** A folder's AGENTS.md files, unless a CLAUDE.md switches them off or one of `sent` has the same text. */
  private agentsFiles(walk: Walk, folder: string, sent: readonly Load[]): Load[] {
    const { tree, personal } = this.launch;
    const isUnusedConfigFolder = this.isHomeAboveProject(folder) && personal?.configFolder !== join(folder, '.claude');
    const names = isUnusedConfigFolder ? ['AGENTS.md'] : ['AGENTS.md', '.claude/AGENTS.md'];
    const paths = names.map((name) => join(folder, name)).filter((path) => tree.isFile(path));
    const reason = paths.length > 0 && this.whyAgentsAreOff(folder);
    if (reason) {
      for (const path of paths)
        this.skips.push({ path, level: 'project', kind: 'agents', cause: 'switched-off', reason });
      return [];
    }
    return paths
      .flatMap((path) => walk.file(path, 'project', 'agents'))
      .filter((load) => {
        const isRepeat = sent.some((other) => other.sent.text === load.sent.text);
        if (isRepeat)
          this.skips.push({ ...load, cause: 'repeated', reason: 'the same text already loads from another file' });
        return !isRepeat;
      });
  }

  /** The CLAUDE.md files of a folder that switch AGENTS.md off. One that was already loaded as an import does too. */
  private claudeFilesIn(folder: string): string[] {
    const userFile = join(this.launch.personal?.configFolder ?? '', 'CLAUDE.md');
    const hasShared = !this.isMainCheckout(folder);
    return [
      hasShared && 'CLAUDE.md',
      hasShared && !this.isHomeAboveProject(folder) && '.claude/CLAUDE.md',
      'CLAUDE.local.md',
    ]
      .flatMap((name) => (name ? join(folder, name) : []))
      .filter((path) => path !== userFile && this.trialWalk().file(path, 'project', 'instructions').length > 0);
  }

  /** A walk that leaves no trace: its files do not count as visited, and their faults are not noted. */
  private trialWalk(): Walk {
    return new Walk({ ...this.context, onSkip: () => {} }, false);
  }

  private whyAgentsAreOff(folder: string): string | undefined {
    const { instructionFiles } = this.settings;
    if (!this.launch.release.agentsFiles)
      return `Claude Code reads AGENTS.md only from ${FIRST_RELEASE_WITH.agentsFiles} on`;
    if (instructionFiles === 'claude-md' || instructionFiles === 'managed-only')
      return `instructionFiles is "${instructionFiles}"`;
    const claudeFile =
      instructionFiles !== 'claude-md-and-agents-md' && (this.firstClaudeFile ?? this.claudeFilesIn(folder)[0]);
    return claudeFile ? `${below(this.launch.cwd, claudeFile) ?? claudeFile} switches AGENTS.md files off` : undefined;
  }

  /** The home folder, when it is not the project. Its `.claude` is then no project memory, even if unused as config. */
  private isHomeAboveProject(folder: string): boolean {
    const { cwd, repository, personal } = this.launch;
    return folder === personal?.home && folder !== cwd && folder !== repository?.root;
  }

  /** In a worktree inside its main checkout, the client skips that checkout's copies of the shared files. */
  private isMainCheckout(folder: string): boolean {
    const { repository } = this.launch;
    if (!repository || !below(repository.mainRoot, repository.root)) return false;
    return isWithin(repository.mainRoot, folder) && !isWithin(repository.root, folder);
  }

  /** Keeps a load, unless there is a reason to switch it off. */
  private skipIf(reason: string | false | undefined, load: Load): Load[] {
    if (reason) this.skips.push({ ...load, cause: 'switched-off', reason });
    return reason ? [] : [load];
  }
}

const inFolder = (load: Load, folder: string): Load => Object.assign(load, { folder });

const cutForRead = (load: Load): Load => Object.assign(load, { sent: load.sent.cut(-1, CLIENT.onReadCharacters) });
