import { type FactCache, NO_CACHE } from '../cache/fact-cache.ts';
import type { Grep } from '../tree/grep.ts';
import type { Ignores } from '../tree/ignores.ts';
import type { Listing } from '../tree/listing.ts';
import type { PathTest } from '../tree/old-versions.ts';
import type { Tree } from '../tree/tree.ts';
import { once } from '../util/collections.ts';
import { LIMITS } from '../util/limits.ts';
import { below, isWithin, join, relative } from '../util/paths.ts';
import { digits } from '../util/words.ts';
import { FileIndex } from './file-index.ts';
import { History, type HistorySource } from './history.ts';
import type { Progress } from './progress.ts';

/** Only `absent` may become a finding. */
type Presence = 'present' | 'absent' | 'unknown';

/** One state of a project's files. */
export interface Snapshot {
  tree: Tree;
  listing: Listing;
  ignores: Ignores;
  history: HistorySource | undefined;
  /** Left out where git cannot search this state. */
  grep?: Grep | undefined;
  /**
   * The wanted files that differ from the newest commit of the history, as that commit held them. An unstaged edit
   * takes a look at the disk, so those are sought only where `mayBeEdited`.
   */
  replaced?: ((isWanted: PathTest, mayBeEdited: PathTest) => Promise<Map<string, string>>) | undefined;
}

export interface ProjectFolders {
  root: string;
  /** The folder that reported paths start from. */
  workingFolder: string;
  home: string | undefined;
  cache?: FactCache;
}

/** One state of the repository: its files and its history. Methods take absolute paths. */
export class Project {
  readonly root: string;
  readonly tree: Tree;
  readonly cache: FactCache;
  readonly index: FileIndex;
  readonly history: History;
  /** False once a manifest that a check needed could not be read in full. */
  wereManifestsRead = true;

  constructor(
    readonly folders: ProjectFolders,
    readonly snapshot: Snapshot,
    readonly notices: Set<string>,
    readonly progress: Progress = () => {},
    /** With --deep, checks may read all sources, and far back in their history. */
    readonly isDeep = false,
  ) {
    this.root = folders.root;
    this.cache = folders.cache ?? NO_CACHE;
    this.tree = snapshot.tree;
    this.index = FileIndex.of(snapshot.listing.files);
    this.history = new History(snapshot.history, this.index, (notice) => notices.add(notice));
  }

  /** The path from the root; undefined outside the project. */
  inside(path: string): string | undefined {
    return below(this.root, path);
  }

  absolute(pathFromRoot: string): string {
    return join(this.root, pathFromRoot);
  }

  /** As paths appear in results. */
  nameOf(path: string): string {
    return isWithin(this.root, path) ? relative(this.folders.workingFolder, path) || '.' : path;
  }

  /** As paths appear in sentences. */
  show(path: string): string {
    const { home } = this.folders;
    const inHome = home && !isWithin(this.root, path) ? below(home, path) : undefined;
    return inHome ? `~/${inHome}` : this.nameOf(path);
  }

  /** `unknown` where a file may exist on another machine: outside the project, ignored by git, or in a submodule. */
  presence(path: string): Presence {
    const inside = this.inside(path);
    // The index also knows the files outside a sparse checkout.
    if (inside !== undefined && this.index.has(inside)) return 'present';
    const { kind, realPath } = this.tree.locate(path);
    if (kind === 'file' || kind === 'folder' || kind === 'special') return 'present';
    return kind === 'hidden' || this.isUnlisted(path) || this.isUnlisted(realPath) ? 'unknown' : 'absent';
  }

  /** Whether the listing leaves out what is at a path: it is outside, ignored, or in a submodule. */
  isUnlisted(path: string): boolean {
    const inside = this.inside(path);
    if (!inside) return inside === undefined;
    if (/(^|\/)(\.git|node_modules)(\/|$)/.test(inside)) return true;
    if (this.opaqueFolders().some((folder) => isWithin(folder, inside))) return true;
    // The last form is a made-up file inside it, which finds a folder that is ignored as `folder/*`.
    return [inside, `${inside}/`, `${inside}/\u0001`].some((form) => this.snapshot.ignores.has(form));
  }

  /** As many of a file's references as memlint checks, with a notice if that is not all. `what` names them in it. */
  withinLimit<T>(file: { path: string }, what: string, references: readonly T[]): T[] {
    const most = LIMITS.referencesPerFile;
    if (references.length > most)
      this.notices.add(`Only the first ${digits(most)} ${what} in ${this.show(file.path)} were checked.`);
    return references.slice(0, most);
  }

  isTracked(path: string): boolean {
    const inside = this.inside(path) ?? '';
    return this.index.hasFile(inside) && this.untracked()?.has(inside) === false;
  }

  private readonly untracked = once(() => this.snapshot.listing.untracked && new Set(this.snapshot.listing.untracked));

  /** Submodules and nested repositories, relative to the root. */
  readonly opaqueFolders = once(() => {
    const declared =
      this.tree.textOf(this.absolute('.gitmodules'))?.matchAll(/^[ \t]*path[ \t]*=[ \t]*"?([^"\r\n]+)/gm) ?? [];
    return [...this.snapshot.listing.opaqueFolders, ...[...declared].map((match) => (match[1] ?? '').trim())];
  });
}
