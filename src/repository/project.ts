import { FactCache } from '../cache/fact-cache.ts';
import type { Ignores } from '../tree/ignores.ts';
import type { Listing } from '../tree/listing.ts';
import type { Tree } from '../tree/tree.ts';
import { once } from '../util/collections.ts';
import { LIMITS } from '../util/limits.ts';
import { below, isWithin, join, relative } from '../util/paths.ts';
import { digits } from '../util/words.ts';
import { FileIndex } from './file-index.ts';
import { History, type HistorySource } from './history.ts';
import type { Progress } from './progress.ts';
import { LARGEST_TEXT, listingFrom, type State } from './state.ts';

/** Only `absent` may become a finding. */
type Presence = 'present' | 'absent' | 'unknown';

/** One state of a project's files. */
export interface Snapshot {
  tree: Tree;
  listing: Listing;
  ignores: Ignores;
  history: HistorySource | undefined;
  /** It is only compared with the audited state, so what is found in it must not replace what is known of that. */
  isEarlier?: boolean;
}

export interface ProjectFolders {
  root: string;
  /** The folder that reported paths start from. */
  workingFolder: string;
  home: string | undefined;
  /** The user's own `.claude` folder. */
  configFolder?: string | undefined;
  /** The file that keeps the answers about this project's personal memory. */
  personalRecord?: string | undefined;
  cache?: FactCache;
}

/** One state of the repository: its files and its history. Methods take absolute paths. */
export class Project {
  readonly root: string;
  readonly tree: Tree;
  readonly cache: FactCache;
  readonly index: FileIndex;
  readonly history: History;
  /** The same files as the tools and the claims see them, at any time. */
  readonly state: State;
  /** False once a manifest that a check needed could not be read in full. */
  wereManifestsRead = true;

  constructor(
    readonly folders: ProjectFolders,
    readonly snapshot: Snapshot,
    readonly notices: Set<string>,
    readonly progress: Progress = () => {},
  ) {
    this.root = folders.root;
    this.cache = folders.cache ?? new FactCache();
    this.tree = snapshot.tree;
    this.index = FileIndex.of(snapshot.listing.files);
    this.history = new History(snapshot.history, (notice) => notices.add(notice), progress);
    this.state = this.stateOfToday();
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

  /** Like `show`, for a path from the root. */
  showInside(path: string): string {
    return this.show(this.absolute(path));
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

  private stateOfToday(): State {
    const { index, tree } = this;
    const noteUnchecked = (path: string, cause: string, checks = 'commands and versions') => {
      this.wereManifestsRead = false;
      this.notices.add(`${this.showInside(path)} ${cause}, so ${checks} that depend on it were not checked.`);
    };
    const text = (path: string) => {
      const absolute = this.absolute(path);
      const content = tree.textOf(absolute, LARGEST_TEXT);
      if (content === undefined && index.hasFile(path))
        noteUnchecked(path, tree.isFile(absolute) ? 'is over 2 MB or cannot be read' : 'is no file on disk');
      return content;
    };
    return { ...listingFrom(this.root, [index], (path) => index.hasFile(path)), text, noteUnchecked };
  }

  private readonly untracked = once(() => this.snapshot.listing.untracked && new Set(this.snapshot.listing.untracked));

  /** Submodules and nested repositories, relative to the root. */
  readonly opaqueFolders = once(() => {
    const declared =
      this.tree.textOf(this.absolute('.gitmodules'))?.matchAll(/^[ \t]*path[ \t]*=[ \t]*"?([^"\r\n]+)/gm) ?? [];
    return [...this.snapshot.listing.opaqueFolders, ...[...declared].map((match) => (match[1] ?? '').trim())];
  });
}
