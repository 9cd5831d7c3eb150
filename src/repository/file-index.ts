import { bisect, groupBy, once, remember } from '../util/collections.ts';
import { join, nameOf, parentOf } from '../util/paths.ts';
import { RecentCache } from '../util/recent-cache.ts';
import { escapeRegExp } from '../util/words.ts';
import { matcherOf } from './glob-matcher.ts';

/** The files in and below a folder are those with the ids from `start` up to `end`. */
interface Folder {
  path: string;
  start: number;
  end: number;
}

const isLiteral = (segment: string) => !/[*?[\\]/.test(segment);
const suffixOf = (name: string) => name.slice(Math.max(0, name.lastIndexOf('.'))).toLowerCase();

function stemOf(name: string): string {
  const dot = name.indexOf('.', 1);
  return (dot < 0 ? name : name.slice(0, dot)).toLowerCase();
}

/** A plain loop, since it runs over every file before V8 has optimised anything. */
function idsByName(files: readonly string[], keyOf: (name: string) => string): Map<string, number[]> {
  const ids = new Map<string, number[]>();
  for (let id = 0; id < files.length; id += 1) {
    const key = keyOf(nameOf(files[id] as string));
    if (!ids.get(key)?.push(id)) ids.set(key, [id]);
  }
  return ids;
}

/** A regular expression for a glob of names, single stars and `**` segments. It is many times faster than `ignore`. */
function plainMatcher(glob: string): ((path: string) => boolean) | undefined {
  const segments = glob.replace(/^\/|\/$/g, '').split('/');
  const isPlain = (segment: string) => segment === '**' || /^(?!$)[^*]*(?:\*(?!\*)[^*]*){0,2}$/.test(segment);
  if (/[?[\\\n]|^[!#\s]|\s$/.test(glob) || !segments.every(isPlain) || segments.at(-1) === '**') return undefined;
  if (glob.split('**').length > 3 || glob.includes('**/**') || glob.length > 200) return undefined;
  const isAnchored = glob.slice(0, -1).includes('/') && segments[0] !== '**';
  const body = segments
    .slice(segments[0] === '**' ? 1 : 0)
    .map((segment) => (segment === '**' ? '(?:[^/]+/)*' : `${segment.split('*').map(escapeRegExp).join('[^/]*')}/`))
    .join('')
    .slice(0, -1);
  const pattern = new RegExp(`${isAnchored ? '^' : '(?:^|/)'}${body}${glob.endsWith('/') ? '/' : '(?:/|$)'}`, 'i');
  return (path) => pattern.test(path);
}

/** A project's files, arranged so that a pattern is tested only against the files that it could match. */
export class FileIndex {
  /** Sorted, and relative to the root. A file's place in this list is its id. */
  readonly files: string[];
  readonly folders = new Map<string, Folder>();
  private readonly matches = new RecentCache<string, number[]>();
  private readonly anyMatch = new RecentCache<string, boolean>();
  private readonly byTail = new RecentCache<string, string[]>();
  private readonly byName = new RecentCache<string, string[]>();
  private readonly foldersByName = once(() => groupBy(this.folders.values(), ({ path }) => nameOf(path).toLowerCase()));
  private readonly foldersByPath = once(() => groupBy(this.folders.values(), ({ path }) => path.toLowerCase()));
  private readonly idsBySuffix = once(() => idsByName(this.files, suffixOf));
  private readonly idsByStem = once(() => idsByName(this.files, stemOf));
  private readonly sortedStems = once(() => [...this.idsByStem().keys()].sort());

  private static readonly byList = new WeakMap<readonly string[], FileIndex>();

  /** One index serves all questions about the same list. It forgets the searches that they have stopped making. */
  static of(files: readonly string[]): FileIndex {
    const index = remember(FileIndex.byList, files, () => new FileIndex(files));
    for (const cache of [index.matches, index.anyMatch, index.byTail, index.byName]) cache.startRound();
    return index;
  }

  constructor(files: readonly string[]) {
    this.files = files.toSorted();
    const root: Folder = { path: '', start: 0, end: files.length };
    const open = [root];
    this.folders.set('', root);
    let prefix = '';
    this.files.forEach((file, id) => {
      const nameStart = file.lastIndexOf('/') + 1;
      if (nameStart === prefix.length && file.startsWith(prefix)) return;
      prefix = file.slice(0, nameStart);
      while (open.length > 1 && !prefix.startsWith(`${open.at(-1)?.path}/`)) (open.pop() as Folder).end = id;
      for (
        let at = prefix.indexOf('/', (open.at(-1)?.path.length ?? 0) + 1);
        at >= 0;
        at = prefix.indexOf('/', at + 1)
      ) {
        const folder = { path: prefix.slice(0, at), start: id, end: files.length };
        this.folders.set(folder.path, folder);
        open.push(folder);
      }
    });
  }

  path(id: number): string {
    return this.files[id] ?? '';
  }

  hasFile(path: string): boolean {
    return this.idOf(path) >= 0;
  }

  /** -1 if there is no such file. */
  idOf(path: string): number {
    const { files } = this;
    // Most paths that are asked about are guesses in a folder that is not there.
    const { start = 0, end = 0 } = this.folders.get(path.slice(0, Math.max(0, path.lastIndexOf('/')))) ?? {};
    const id = start + bisect(end - start, (at) => (files[start + at] as string) >= path);
    return id < end && files[id] === path ? id : -1;
  }

  has(path: string): boolean {
    return this.folders.has(path) || this.hasFile(path);
  }

  /** Takes an extension in lower case, with its dot. */
  hasExtension(extension: string): boolean {
    return this.idsBySuffix().has(extension);
  }

  filesIn(folder: string): string[] {
    const { start = 0, end = 0 } = this.folders.get(folder) ?? {};
    return this.files.slice(start, end);
  }

  someFileIn(folder: string, fits: (path: string) => boolean): boolean {
    const { start = 0, end = 0 } = this.folders.get(folder) ?? {};
    for (let id = start; id < end; id += 1) if (fits(this.path(id))) return true;
    return false;
  }

  /** The files with this name, in any letter case. */
  filesNamed(name: string): string[] {
    const lower = name.toLowerCase();
    return remember(this.byName, lower, () =>
      this.filesWithStem(name).filter((path) => nameOf(path).toLowerCase() === lower),
    );
  }

  /** The files whose name is the same as this one up to the first dot. */
  filesWithStem(name: string): string[] {
    return (this.idsByStem().get(stemOf(name)) ?? []).map((id) => this.path(id));
  }

  /** The folders with this name, in any letter case. */
  foldersNamed(name: string): string[] {
    return (this.foldersByName().get(name.toLowerCase()) ?? []).map(({ path }) => path);
  }

  /** The files and folders whose path ends in these whole segments. */
  endingIn(tail: string): string[] {
    const ending = `/${tail}`;
    const named = () => this.filesNamed(nameOf(tail)).concat(this.foldersNamed(nameOf(tail)));
    return remember(this.byTail, tail, () => named().filter((path) => path === tail || path.endsWith(ending)));
  }

  subfolders(folder: string): string[] {
    return this.children().get(folder) ?? [];
  }

  private readonly children = once(() => groupBy([...this.folders.keys()].filter(Boolean), parentOf));

  /** The ids of the files that a list of globs takes in, when it starts from the folder `base`. */
  matching(globs: readonly string[], base: string): number[] {
    const lists = globs.filter((glob) => !glob.startsWith('!')).map((glob) => this.matchingGlob(glob, base));
    const ids = lists.length === 1 ? (lists[0] as number[]) : union(lists);
    if (lists.length === globs.length) return ids;
    const matches = matcherOf(globs);
    return ids.filter((id) => matches(this.path(id).slice(base ? base.length + 1 : 0)));
  }

  private matchingGlob(glob: string, base: string): number[] {
    return remember(this.matches, `${base}\0${glob}`, () =>
      this.candidates(glob, base).filter(this.testFor(glob, base)),
    );
  }

  /** Whether `matching` would find a file, without looking for the others. */
  hasMatch(glob: string, base: string): boolean {
    return remember(this.anyMatch, `${base}\0${glob}`, () =>
      this.candidates(glob, base).some(this.testFor(glob, base)),
    );
  }

  private testFor(glob: string, base: string): (id: number) => boolean {
    const { start = 0, end = 0 } = this.folders.get(base) ?? {};
    const matches = plainMatcher(glob) ?? matcherOf([glob]);
    const skipped = base ? base.length + 1 : 0;
    return (id) => id >= start && id < end && matches(this.path(id).slice(skipped));
  }

  /** A sorted superset of the matches, looked up by a part of the glob that has no wildcard. */
  private candidates(glob: string, base: string): number[] {
    const everything = () => idsIn([this.folders.get(base) ?? []].flat());
    if (/\\|\[[^\]]*\/|\s$/.test(glob)) return everything();
    const segments = glob
      .toLowerCase()
      .replace(/^\/|\/$/g, '')
      .split('/');
    const last = segments.pop() ?? '';
    const literals = segments.findIndex((segment) => !isLiteral(segment));
    const prefix = (literals < 0 ? segments : segments.slice(0, literals)).join('/');
    const foldersAt = (path: string) => this.foldersByPath().get(join(base.toLowerCase(), path)) ?? [];
    if (prefix && literals < 0 && isLiteral(last))
      return idsIn(foldersAt(`${prefix}/${last}`), this.idsByStem().get(stemOf(last)));
    if (prefix) return idsIn(foldersAt(prefix));
    const folderName = segments.findLast(isLiteral);
    if (folderName) return idsIn(this.foldersByName().get(folderName) ?? []);
    if (isLiteral(last)) return idsIn(this.foldersByName().get(last) ?? [], this.idsByStem().get(stemOf(last)));
    const start = /^[^*?[.]{2,}/.exec(last)?.[0];
    if (start) {
      const stems = this.sortedStems();
      const [from, to] = [start, `${start}\uffff`].map((bound) =>
        bisect(stems.length, (at) => (stems[at] as string) >= bound),
      );
      const ids = stems.slice(from, to).flatMap((stem) => this.idsByStem().get(stem) ?? []);
      return idsIn(
        this.foldersWhose((name) => name.startsWith(start)),
        ids.sort((a, b) => a - b),
      );
    }
    const suffix = suffixOf(last);
    if (!suffix.startsWith('.') || /[*?[\]]/.test(suffix)) return everything();
    return idsIn(
      this.foldersWhose((name) => name.endsWith(suffix)),
      this.idsBySuffix().get(suffix),
    );
  }

  private foldersWhose(nameFits: (name: string) => boolean): Folder[] {
    return [...this.foldersByName().keys()].filter(nameFits).flatMap((name) => this.foldersByName().get(name) ?? []);
  }
}

function idsIn(folders: readonly Folder[], fileIds: number[] = []): number[] {
  if (folders.length === 0) return fileIds;
  const ids = [...fileIds];
  for (const { start, end } of folders) for (let id = start; id < end; id += 1) ids.push(id);
  return folders.length === 1 && fileIds.length === 0 ? ids : union([ids]);
}

/** Sorted, and each id once. */
function union(lists: readonly number[][]): number[] {
  const sorted = Int32Array.from(([] as number[]).concat(...lists)).sort();
  const ids: number[] = [];
  for (let at = 0; at < sorted.length; at += 1) if (sorted[at] !== sorted[at - 1]) ids.push(sorted[at] as number);
  return ids;
}
