import { realpathSync } from 'node:fs';
import { type Launch, personalPlaces } from '../loading/launch.ts';
import type { Release } from '../loading/releases.ts';
import type { Place, Snapshot } from '../project/project.ts';
import { stagedChanges, workingChanges } from '../tree/changes.ts';
import { CommitLog } from '../tree/commit-log.ts';
import { confine, disk, overlay } from '../tree/disk.ts';
import { type Environment, Git } from '../tree/git.ts';
import { Ignores } from '../tree/ignores.ts';
import { listWorkingTree, walkFolder } from '../tree/listing.ts';
import { fromNative, isWithin, join, lineage, nameOf, parentOf, resolve } from '../tree/paths.ts';
import { findRepository, type Repository } from '../tree/repository.ts';
import { Tree } from '../tree/tree.ts';
import type { CommonOptions } from '../types.ts';
import { causeOf, systemCause } from '../util/errors.ts';

function realFolder(path: string): string {
  try {
    return fromNative(realpathSync.native(path));
  } catch (error) {
    throw new Error(`cannot open ${path}: ${systemCause(error)}`);
  }
}

/** Where a run takes place: the project, the working folder and the user's own folders. */
export class Workspace implements Place {
  readonly workingFolder: string;
  readonly root: string;
  readonly repository: Repository | undefined;
  readonly git: Git | undefined;
  readonly home: string | undefined;
  readonly env: Environment;
  /** The disk, or with `--scope project` the project's part of it. */
  readonly tree: Tree;
  /** The paths that were asked about, absolute. */
  readonly paths: string[];
  readonly notices = new Set<string>();
  readonly wholeDisk = new Tree(disk);
  private readonly personal: Launch['personal'];
  private readonly addedFolders: string[];

  constructor(
    options: CommonOptions,
    paths: readonly string[] = [],
    /** New contents that stand in for files on disk, by real path. */
    readonly drafts = new Map<string, Buffer>(),
  ) {
    const { scope = 'all' } = options;
    if (scope !== 'all' && scope !== 'project') throw new Error(`the scope must be "all" or "project", not "${scope}"`);
    this.env = options.env ?? process.env;
    this.workingFolder = realFolder(options.cwd ?? process.cwd());
    this.paths = paths.map((path) => this.existing(path));
    this.addedFolders = (options.addDirs ?? []).map((path) => this.addedFolder(path));
    const folders = this.paths.map((path) => (this.wholeDisk.locate(path).kind === 'folder' ? path : parentOf(path)));
    this.repository = findRepository(this.wholeDisk, folders[0] ?? this.workingFolder);
    this.root = this.repository?.root ?? this.rootWithoutGit(folders);
    this.git = this.repository && new Git(this.root, { PATH: process.env.PATH, ...this.env });
    this.personal = scope === 'all' ? personalPlaces(this.env, this.workingFolder) : undefined;
    if (this.personal) {
      // Rules are compared with their real paths, and on some systems the home folder is behind a link.
      for (const key of ['home', 'managedFolder'] as const)
        this.personal[key] = this.wholeDisk.locate(this.personal[key]).realPath;
      this.personal.configFolder = this.inRealFolder(this.personal.configFolder);
    }
    this.home = this.personal?.home;
    this.tree = new Tree(overlay(this.personal ? disk : confine(disk, this.root), drafts));
    const stray = this.paths.findIndex((path) => !isWithin(this.root, path));
    if (stray >= 0)
      throw new Error(`${paths[stray]} is not in the same project as ${paths[0]}; audit one project at a time`);
  }

  /** A path from the command line, with the links in its folder resolved. */
  resolve(path: string): string {
    return this.inRealFolder(resolve(this.workingFolder, fromNative(path)));
  }

  launch(cwd: string, release: Release, tree = this.tree): Launch {
    return {
      tree,
      cwd,
      release,
      addedFolders: this.addedFolders,
      repository: this.repository,
      personal: this.personal,
    };
  }

  get isShallow(): boolean {
    return !!this.repository && this.wholeDisk.isFile(join(this.repository.commonDir, 'shallow'));
  }

  ignoresOf(tree: Tree): Ignores {
    return new Ignores(
      tree,
      this.root,
      this.repository && this.wholeDisk.textOf(join(this.repository.commonDir, 'info/exclude')),
    );
  }

  /** The files on disk. Git starts at once, so the caller can parse while it works. */
  async workingSnapshot(expectsHistory = false): Promise<Snapshot> {
    const { git, tree, isShallow } = this;
    const ignores = this.ignoresOf(tree);
    try {
      if (git) {
        const listed = listWorkingTree(git, true);
        const log = new CommitLog(git, 'HEAD');
        // Whoever asks for the commits later gets the error.
        if (expectsHistory) log.commits().catch(() => {});
        const listing = await listed;
        const uncommitted = async () => workingChanges(this.root, await stagedChanges(git, 'HEAD'), listing);
        return { tree, listing, ignores, history: { log, isShallow, uncommitted } };
      }
    } catch (error) {
      this.notices.add(`Git could not list the files, so the folder was walked instead: ${causeOf(error)}`);
    }
    return { tree, listing: await walkFolder(this.root, ignores), ignores, history: undefined };
  }

  private inRealFolder(path: string): string {
    return join(this.wholeDisk.locate(parentOf(path)).realPath, nameOf(path));
  }

  private existing(written: string): string {
    const path = this.resolve(written);
    const { kind, realPath } = this.wholeDisk.locate(path);
    if (kind === 'missing' && !this.wholeDisk.isLink(path)) throw new Error(`${written}: no such file or folder`);
    return kind === 'folder' ? realPath : path;
  }

  private addedFolder(written: string): string {
    if (this.wholeDisk.locate(this.existing(written)).kind !== 'folder')
      throw new Error(`--add-dir takes a folder, and ${written} is none`);
    return resolve(this.workingFolder, fromNative(written));
  }

  /** The working folder if it holds the paths; otherwise the folder that they share, or the owner of its `.claude`. */
  private rootWithoutGit(folders: readonly string[]): string {
    const holdsAll = (folder: string) => folders.every((other) => isWithin(folder, other));
    const isProject = (folder: string) =>
      ['CLAUDE.md', 'AGENTS.md', '.claude/rules'].some(
        (name) => this.wholeDisk.locate(join(folder, name)).kind !== 'missing',
      );
    if (holdsAll(this.workingFolder) && (folders.length === 0 || isProject(this.workingFolder)))
      return this.workingFolder;
    const shared = lineage(folders[0] ?? '').findLast(holdsAll) ?? this.workingFolder;
    return shared.replace(/\/\.claude(\/rules(\/.*)?)?$/, '') || '/';
  }
}
