import { realpathSync } from 'node:fs';
import { type Launch, personalPlaces } from '../loading/launch.ts';
import type { Release } from '../loading/releases.ts';
import type { ProjectFolders, Snapshot } from '../repository/project.ts';
import { Blobs } from '../tree/blobs.ts';
import { changesSince, workingChanges } from '../tree/changes.ts';
import { CommitLog } from '../tree/commit-log.ts';
import { Consulted } from '../tree/consulted.ts';
import { confine, disk, overlay } from '../tree/disk.ts';
import { findRepository, type Repository } from '../tree/find-repository.ts';
import { type Environment, Git } from '../tree/git.ts';
import { type GitEntries, listedStorage, listingOf } from '../tree/git-storage.ts';
import { Ignores } from '../tree/ignores.ts';
import { listWorkingTree, walkFolder } from '../tree/listing.ts';
import { type FetchObjects, PartialClone } from '../tree/partial-clone.ts';
import { withSparseFiles } from '../tree/sparse.ts';
import { type Storage, Tree } from '../tree/tree.ts';
import type { CommonOptions } from '../types.ts';
import { causeOf, systemCause } from '../util/errors.ts';
import { fromNative, isWithin, join, lineage, nameOf, parentOf, relative, resolve } from '../util/paths.ts';
import { listOf } from '../util/words.ts';

function realFolder(path: string): string {
  try {
    return fromNative(realpathSync.native(path));
  } catch (error) {
    throw new Error(`cannot open ${path}: ${systemCause(error)}`);
  }
}

/** How a run in CI reaches its repository. */
export interface Checkout {
  git: Git;
  blobs: Blobs;
  /** A commit that is read from git in place of the disk, its configuration and baseline included. */
  revision: { commit: string; entries: GitEntries } | undefined;
}

export interface WorkspaceOptions extends CommonOptions {
  checkout?: Checkout | undefined;
}

/** Where a run takes place: the project, the working folder and the user's own folders. */
export class Workspace implements ProjectFolders {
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
  readonly consulted = new Consulted();
  readonly wholeDisk = new Tree(disk, this.consulted);
  readonly checkout: Checkout | undefined;
  private readonly storage: Storage;
  private readonly personal: Launch['personal'];
  private readonly addedFolders: string[];

  constructor(
    options: WorkspaceOptions,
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
    this.checkout = options.checkout;
    this.git = this.repository && (this.checkout?.git ?? new Git(this.root, { PATH: process.env.PATH, ...this.env }));
    this.personal = scope === 'all' ? personalPlaces(this.env, this.workingFolder) : undefined;
    if (this.personal) {
      // Rules are compared with their real paths, and on some systems the home folder is behind a link.
      for (const key of ['home', 'managedFolder'] as const)
        this.personal[key] = this.wholeDisk.locate(this.personal[key]).realPath;
      this.personal.configFolder = this.inRealFolder(this.personal.configFolder);
    }
    this.home = this.personal?.home;
    const entries = this.checkout?.revision?.entries;
    this.storage =
      this.checkout && entries
        ? listedStorage(this.root, listingOf(entries), entries, this.checkout.blobs)
        : overlay(this.personal ? disk : confine(disk, this.root), drafts);
    this.tree = new Tree(this.storage, this.consulted);
    const stray = this.paths.findIndex((path) => !isWithin(this.root, path));
    if (stray >= 0)
      throw new Error(`${paths[stray]} is not in the same project as ${paths[0]}; audit one project at a time`);
  }

  /** A path from the command line, with the links in its folder resolved. */
  resolve(path: string): string {
    return this.inRealFolder(resolve(this.workingFolder, fromNative(path)));
  }

  launch(cwd: string, release: Release, tree = this.tree, otherIndexFolders: readonly string[] = []): Launch {
    return {
      tree,
      cwd,
      release,
      addedFolders: this.addedFolders,
      otherIndexFolders,
      repository: this.repository,
      personal: this.personal,
    };
  }

  get isShallow(): boolean {
    return !!this.repository && this.wholeDisk.isFile(join(this.repository.commonDir, 'shallow'));
  }

  /** What a partial clone left out; undefined for a complete one. Reading the file spares each run a call of git. */
  get cloneFilter(): 'blobs' | 'trees' | undefined {
    const config = (this.repository && this.wholeDisk.textOf(join(this.repository.commonDir, 'config'))) ?? '';
    if (/^[ \t]*partialclonefilter[ \t]*=.*tree/im.test(config)) return 'trees';
    return /^[ \t]*(?:promisor|partialclone)/im.test(config) ? 'blobs' : undefined;
  }

  /** Reads contents from git, and keeps one notice that names all that a partial clone could not supply. */
  openBlobs(git: Git, fetch?: FetchObjects): Blobs {
    const blobs = this.checkout?.blobs ?? new Blobs(git, this.cloneFilter && new PartialClone(git, fetch));
    let notice = '';
    blobs.onLack = () => {
      this.notices.delete(notice);
      notice = `Not all could be checked: ${this.describeLack(blobs)}.`;
      this.notices.add(notice);
    };
    return blobs;
  }

  describeLack({ lacking, partialClone }: Blobs): string {
    const names = listOf([...lacking].map((path) => relative(this.workingFolder, path)));
    return `this partial clone lacks the contents of ${names}${partialClone?.excuse ?? ''}`;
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
    const revision = this.checkout?.revision;
    if (git && revision) {
      const history = { log: new CommitLog(git, revision.commit), isShallow, uncommitted: async () => [] };
      return { tree, listing: listingOf(revision.entries), ignores: this.ignoresOf(tree), history };
    }
    try {
      if (git) {
        const listed = listWorkingTree(git, true);
        const log = new CommitLog(git, 'HEAD');
        // Whoever asks for the commits later gets the error.
        if (expectsHistory) log.commits().catch(() => {});
        const listing = await listed;
        if (listing.notice) this.notices.add(listing.notice);
        const blobs = this.openBlobs(git);
        const uncommitted = async () =>
          workingChanges(this.root, await changesSince(git, 'HEAD', { partialClone: blobs.partialClone }), listing);
        // A manifest or a .gitignore outside a sparse checkout still tells what is true of the project.
        const whole =
          listing.sparse.size > 0
            ? new Tree(withSparseFiles(this.storage, this.root, listing.sparse, blobs), this.consulted)
            : tree;
        return { tree: whole, listing, ignores: this.ignoresOf(whole), history: { log, isShallow, uncommitted } };
      }
    } catch (error) {
      this.notices.add(`Git could not list the files, so the folder was walked instead: ${causeOf(error)}`);
    }
    const ignores = this.ignoresOf(tree);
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
