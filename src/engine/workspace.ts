import { realpathSync } from 'node:fs';
import { digestOf, statePathOf } from '../cache/cache-folder.ts';
import { FactCache } from '../cache/fact-cache.ts';
import { type Launch, personalPlaces } from '../loading/launch.ts';
import type { Release } from '../loading/releases.ts';
import type { ProjectFolders } from '../repository/project.ts';
import type { Blobs } from '../tree/blobs.ts';
import { Consulted } from '../tree/consulted.ts';
import { confine, disk, overlay } from '../tree/disk.ts';
import { findRepository, type Repository } from '../tree/find-repository.ts';
import { type Environment, Git } from '../tree/git.ts';
import { type GitEntries, listedStorage, listingOf } from '../tree/git-storage.ts';
import { Spelling } from '../tree/spelling.ts';
import { type Storage, Tree } from '../tree/tree.ts';
import type { CommonOptions } from '../types.ts';
import { systemCause } from '../util/errors.ts';
import { fromNative, isWithin, join, lineage, parentOf, resolve } from '../util/paths.ts';
import type { RecentCache } from '../util/recent-cache.ts';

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

interface WorkspaceOptions extends Pick<CommonOptions, 'cwd' | 'env' | 'scope' | 'addDirs'> {
  /** Files or folders to report on, as the user wrote them. They also tell which project is meant. */
  paths?: readonly string[] | undefined;
  /** New contents that stand in for files on disk, by real path. */
  drafts?: Map<string, Buffer> | undefined;
  checkout?: Checkout | undefined;
  signal?: AbortSignal | undefined;
  gitAnswers?: RecentCache<string, unknown>;
  cacheFor?: ((root: string) => FactCache) | undefined;
}

/** Where a run takes place: the project, the working folder and the user's own folders. */
export class Workspace implements ProjectFolders {
  readonly workingFolder: string;
  readonly root: string;
  readonly repository: Repository | undefined;
  readonly git: Git | undefined;
  readonly cache: FactCache;
  readonly home: string | undefined;
  readonly configFolder: string | undefined;
  readonly personalRecord: string | undefined;
  readonly env: Environment;
  /** The disk, or with `--scope project` the project's part of it. */
  readonly tree: Tree;
  /** The paths that were asked about, absolute. */
  readonly paths: string[];
  readonly notices = new Set<string>();
  /** What was asked of the disk, or of the commit that stands in for it. */
  readonly consulted = new Consulted();
  /** What a comparison asked of the state that it audits. */
  readonly consultedInComparison = new Consulted();
  readonly wholeDisk = this.treeOf(disk);
  readonly spelling = new Spelling(disk, this.wholeDisk);
  readonly checkout: Checkout | undefined;
  readonly drafts: Map<string, Buffer>;
  /** What `tree` shows. */
  readonly storage: Storage;
  private readonly personal: Launch['personal'];
  private readonly addedFolders: string[];

  constructor(options: WorkspaceOptions) {
    const { scope = 'all', paths = [], drafts = new Map(), signal, gitAnswers: answers } = options;
    if (scope !== 'all' && scope !== 'project') throw new Error(`the scope must be "all" or "project", not "${scope}"`);
    this.drafts = drafts;
    this.env = options.env ?? process.env;
    this.workingFolder = this.spelling.of(realFolder(options.cwd ?? process.cwd()));
    this.paths = paths.map((path) => this.existing(path));
    this.addedFolders = (options.addDirs ?? []).map((path) => this.addedFolder(path));
    const folders = this.paths.map((path) => (this.wholeDisk.locate(path).kind === 'folder' ? path : parentOf(path)));
    this.repository = findRepository(this.wholeDisk, folders[0] ?? this.workingFolder);
    this.root = this.repository?.root ?? this.rootWithoutGit(folders);
    this.checkout = options.checkout;
    this.cache = options.cacheFor?.(this.root) ?? new FactCache();
    const cache = this.hasFixedHistory ? this.cache : undefined;
    this.git =
      this.repository &&
      (this.checkout?.git ?? new Git(this.root, { PATH: process.env.PATH, ...this.env }, { signal, answers, cache }));
    this.personal = scope === 'all' ? personalPlaces(this.env, this.workingFolder) : undefined;
    if (this.personal) {
      // Rules are compared with their real paths, and on some systems the home folder is behind a link.
      for (const key of ['home', 'managedFolder'] as const) this.personal[key] = this.spelling.real(this.personal[key]);
      this.personal.configFolder = this.spelling.inRealFolder(this.personal.configFolder);
    }
    this.home = this.personal?.home;
    this.configFolder = this.personal?.configFolder;
    this.personalRecord = this.personal && this.personalRecordOfProject();
    const entries = this.checkout?.revision?.entries;
    this.storage =
      this.checkout && entries
        ? listedStorage(this.root, listingOf(entries), entries, this.checkout.blobs)
        : overlay(this.personal ? disk : confine(disk, this.root), drafts);
    this.tree = this.treeOf(this.storage);
    const stray = this.paths.findIndex((path) => !isWithin(this.root, path));
    if (stray >= 0)
      throw new Error(`${paths[stray]} is not in the same project as ${paths[0]}; audit one project at a time`);
  }

  /** A path from the command line, as the disk spells it and with the links in its folder resolved. */
  resolve(path: string): string {
    return this.spelling.inRealFolder(resolve(this.workingFolder, fromNative(path)));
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

  /** A view of `storage` that records what is asked of it. */
  treeOf(storage: Storage): Tree {
    return new Tree(storage, this.consulted);
  }

  /** What git tells of a commit changes when a shallow or partial clone fetches more, and with replacements and grafts. */
  private get hasFixedHistory(): boolean {
    const isThere = (name: string) => disk.kind(join(this.repository?.commonDir ?? '', name)) !== undefined;
    return !this.cloneFilter && !['shallow', 'refs/replace', 'info/grafts'].some(isThere);
  }

  /** There is none where it would lie inside the project, as in a home folder under git. */
  private personalRecordOfProject(): string | undefined {
    const folder = statePathOf(this.env);
    const path = folder && this.wholeDisk.locate(join(folder, `review-${digestOf(this.root)}.json`)).realPath;
    return path && !isWithin(this.root, path) ? path : undefined;
  }

  private existing(written: string): string {
    const path = this.resolve(written);
    const { kind } = this.wholeDisk.locate(path);
    if (kind === 'missing' && !this.wholeDisk.isLink(path)) throw new Error(`${written}: no such file or folder`);
    return kind === 'folder' ? this.spelling.real(path) : path;
  }

  private addedFolder(written: string): string {
    if (this.wholeDisk.locate(this.existing(written)).kind !== 'folder')
      throw new Error(`--add-dir takes a folder, and ${written} is none`);
    return this.spelling.of(resolve(this.workingFolder, fromNative(written)));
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
