import { isImportable } from '../../loading/importable.ts';
import { isScoped } from '../../loading/load.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { isEmptyFolder } from '../../repository/empty-folders.ts';
import { literalPrefix } from '../../repository/globs.ts';
import type { Project } from '../../repository/project.ts';
import { bisect, remember } from '../../util/collections.ts';
import { extensionOf, isWithin, join, lineage, nameOf, parentOf, resolve } from '../../util/paths.ts';
import { spanHolding } from '../../util/spans.ts';
import type { Settled } from '../claim.ts';
import { homeFolderOf } from '../home-folder.ts';
import { pathReferences } from './extract.ts';
import { neighboursOf } from './neighbours.ts';
import { hasExtension, type PathReference } from './reference.ts';

/** A path from the root that a reference may mean. */
export interface Candidate {
  /** The folder that the reference was counted from. */
  base: string;
  path: string;
}

/** No file or folder of today answers to the reference. */
export interface Missing {
  status: 'missing';
  /** Where a reader would look for it, the nearest first. */
  candidates: Candidate[];
  /** How far to search the removed files for a path that ends like it: not at all, in this change, or in all history. */
  search?: 'change' | 'history';
  /** The verdict, unless time shows that it named a file. It is set where the text has another, harmless reading. */
  otherwise?: Settled;
}

type PathResolution = Settled | Missing;

const FOUND: PathResolution = { status: 'found', reason: 'it exists' };
const OUTSIDE: PathResolution = { status: 'unknown', reason: 'it leads out of the repository' };

const MAY_BE_FIELD: Settled = {
  status: 'unknown',
  reason: 'no file has this extension, so it may be a field, as in config.timeout',
};
const MAY_BE_WORD: Settled = { status: 'unknown', reason: 'it may be no path, and git does not show that it was one' };
/** Words such as `and/or` get no verdict. */
export const NO_PATH: Settled = { status: 'unknown', reason: 'it is no path' };
const MAY_BE_CONVENTION: Settled = { status: 'unknown', reason: 'the pattern may only show how to name a file' };
const TAIL: Settled = { status: 'found', reason: 'it is the end of a path that exists' };
const MODULE: Settled = { status: 'found', reason: 'it names a module that exists' };

const missingAt = (candidates: Candidate[]): PathResolution =>
  candidates.length > 0
    ? { status: 'missing', candidates }
    : { status: 'unknown', reason: 'the text does not show which folder it starts from' };

/** A path without the `./`, `../` or `/` that it starts with. */
export const tailOf = (path: string): string => path.replace(/^(\.{0,2}\/)+/, '');

/** Also rules out ignored files, submodules and other ways to compose accents. Slow: it reads .gitignore files. */
export const isSurelyAbsent = (project: Project, { path }: Candidate): boolean =>
  [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])]
    .map((form) => project.absolute(form))
    .every((form) => project.presence(form) === 'absent' || isEmptyFolder(project, form));

/** Finds what the paths in one memory file refer to, as a reader would. */
export class PathResolver {
  /** Those that are plainly written as one path. */
  readonly references: PathReference[];
  /** Where a relative path may start: the file's folder, the folders above it, and `scopeFolders`. */
  private readonly bases: string[];
  /** The folders that the patterns in the file's `paths` start with. */
  private readonly scopeFolders: string[];
  private readonly foldersByReference = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    private readonly file: MemoryFile,
  ) {
    const folders = [file.path, file.content.realPath].map((path) => parentOf(project.inside(path) ?? ''));
    const globs = isScoped(file) ? (file.content.scope?.globs ?? []) : [];
    const home = homeFolderOf(project, file);
    this.scopeFolders = [...new Set(globs.map((glob) => join(home, literalPrefix(glob))))]
      .map((path) => (project.index.hasFile(path) ? parentOf(path) : path))
      .filter((path) => project.index.folders.has(path))
      .slice(0, 20);
    this.bases = [...new Set([home, ...folders, ...this.scopeFolders].flatMap((folder) => lineage(folder).reverse()))];
    this.references = pathReferences(file.document).filter(({ shape }) => !shape);
  }

  /** The existing files and folders that a reference names, from the root. The nearest comes first. */
  targets(reference: PathReference): string[] {
    const { index } = this.project;
    const direct = this.candidates(reference.path, this.bases)
      .map(({ path }) => path)
      .filter((path) => index.has(path));
    return direct.length > 0 ? direct : index.endingIn(reference.path.replace(/^(\.?\/)+/, ''));
  }

  resolve(reference: PathReference): PathResolution {
    const { index } = this.project;
    const { path, form, shape } = reference;
    if (form === 'link') return this.resolveLink(path);
    if (shape === 'wildcard') return this.resolveWildcard(path);
    if (shape === 'label') return this.resolveLabel(reference);
    if (this.anyExists(this.candidates(path, this.bases))) return FOUND;
    const { ofList, nearby } = this.foldersNamedNear(reference);
    const candidates = this.candidates(path, [...new Set([...ofList, ...this.bases, ...nearby])]);
    if (candidates.length === 0) return OUTSIDE;
    if (this.anyExists(candidates)) return FOUND;

    const tail = tailOf(path);
    const [first = ''] = tail.split('/');
    if (index.endingIn(tail).length > 0) {
      // `index.ts` may exist elsewhere, but a list under "In `src/cli/`:" is about that one folder.
      const isInFolderList = ofList.length === 1 && !path.includes('/') && !shape;
      if (isInFolderList) return missingAt(this.candidates(path, ofList));
      // `docs/a.md` may have meant a file that is gone, although `template/docs/a.md` is still there.
      const direct = path.includes('/')
        ? candidates.filter(({ base }) => base === this.bases[0] && index.has(join(base, first)))
        : [];
      return direct.length > 0 ? { status: 'missing', candidates: direct, otherwise: TAIL } : TAIL;
    }
    return this.resolveAbsent(reference, candidates, [...ofList, ...(path.includes('/') ? [] : nearby)]);
  }

  /** What to ask history about a path that nothing ends in. `namedFolders` are those that the text puts it in. */
  private resolveAbsent(reference: PathReference, candidates: Candidate[], namedFolders: string[]): PathResolution {
    const { index } = this.project;
    const { path, shape } = reference;
    const tail = tailOf(path);
    const [first = ''] = tail.split('/');
    const isFolder = this.file.document.source.text[reference.end - 1] === '/';
    if (/^\/[^/.]+$/.test(path) && !isFolder)
      return { status: 'unknown', reason: 'it may be a slash command or a route' };
    const isModule = !isFolder && this.namesModule(tail);
    if (isModule && !/\.[cm]?jsx?$/.test(tail)) return MODULE;
    if (shape === 'module' && index.foldersNamed(nameOf(path)).length > 0) return MODULE;
    const isField = hasExtension(path) && !isImportable(path) && !index.hasExtension(extensionOf(path));
    const isGuess = shape === 'guess' || shape === 'module';

    const workflows = /^[^/]+\.ya?ml$/.test(path) ? this.candidates(path, ['.github/workflows']) : [];
    // Each candidate costs git time, so only those that a reader would try are kept.
    const startsAtRoot = path.includes('/') && index.has(first);
    const named = startsAtRoot ? [] : [...namedFolders, ...this.scopeFolders];
    const isLikely = ({ base }: Candidate) =>
      base === '' ||
      base === this.bases[0] ||
      named.includes(base) ||
      index.has(join(base, first)) ||
      path.startsWith('..');
    const isFileName = hasExtension(path) && !isField && !/^\.[^/]*$/.test(path);
    // A guess such as `and/or` is not worth a question to git, unless it starts with a folder of the project.
    const startsInFolder = path.includes('/') && index.foldersNamed(first).length > 0;
    const isLikelyPath = isFileName || isFolder || startsInFolder;
    // Some folder called `include/` was removed at some time in most large projects.
    const isTelling = isLikelyPath && (isFileName || path.includes('/'));
    const isAsked = isLikelyPath || !(isGuess || isField) || /^\.|^[A-Z]\w+file$/.test(path);
    if (isGuess && !isAsked && !hasExtension(path)) return NO_PATH;
    return {
      status: 'missing',
      candidates: isAsked ? [...candidates.filter(isLikely), ...workflows] : [],
      search: path.startsWith('/') ? undefined : isTelling && !startsAtRoot && !isModule ? 'history' : 'change',
      otherwise: isModule ? MODULE : isField ? MAY_BE_FIELD : isGuess ? MAY_BE_WORD : undefined,
    };
  }

  private resolveWildcard(pattern: string): PathResolution {
    const tail = tailOf(pattern);
    if (this.project.index.hasMatch(`**/${tail}`, '')) return { status: 'found', reason: 'it matches' };
    const otherwise = literalPrefix(tail) ? undefined : MAY_BE_CONVENTION;
    return { status: 'missing', candidates: [], search: 'history', otherwise };
  }

  /** The label of an item may name an entry of the one folder that introduces its list. */
  private resolveLabel(reference: PathReference): PathResolution {
    const candidates = this.candidates(reference.path, this.foldersNamedNear(reference).ofList);
    if (candidates.length !== 1) return NO_PATH;
    if (this.anyExists(candidates)) return FOUND;
    const [{ base }] = candidates as [Candidate];
    const isListOfEntries = neighboursOf(this.file.document, reference).some(({ path }) =>
      this.project.index.has(join(base, path)),
    );
    return isListOfEntries && !this.namesModule(join(base, reference.path))
      ? { status: 'missing', candidates, otherwise: MAY_BE_WORD }
      : NO_PATH;
  }

  private resolveLink(path: string): PathResolution {
    const { project, file } = this;
    const fromFile = this.candidates(
      path,
      [file.content.realPath, file.path].map((name) => parentOf(project.inside(name) ?? '')),
    );
    // On a code host, a link that leaves the repository leads to its issues or its wiki.
    if (fromFile.length === 0) return OUTSIDE;
    const candidates = [...fromFile, ...(path.startsWith('../') ? [] : this.candidates(path, this.bases))];
    return this.anyExists(candidates) ? FOUND : missingAt(candidates);
  }

  private anyExists(candidates: readonly Candidate[]): boolean {
    return candidates.some(({ path }) => this.project.index.has(path));
  }

  /** Whether it is an import path: `Domain/Parser` for Parser.php, `pkg/mcp.Encode` for a Go function, `./a.js` for a.ts. */
  private namesModule(tail: string): boolean {
    const { index } = this.project;
    const stem = tail.replace(/\.(?:[cm]?jsx?|[A-Z]\w*|[a-z]+[A-Z_]\w*)$/, '');
    if (stem !== tail && !/\.[cm]?jsx?$/.test(tail) && index.endingIn(stem).length > 0) return true;
    return /\.\w+$/.test(nameOf(stem)) && stem === tail
      ? false
      : index.filesWithStem(nameOf(stem)).some((path) => `/${path}`.includes(`/${stem}.`));
  }

  private candidates(path: string, bases: readonly string[]): Candidate[] {
    if (path.startsWith('/')) return [{ base: '', path: resolve('/', path).slice(1) }];
    if (!/(^|\/)\.{0,2}\//.test(path)) return bases.map((base) => ({ base, path: join(base, path) }));
    const { project } = this;
    return bases.flatMap((base) => {
      const inside = project.inside(resolve(project.absolute(base), path));
      return inside === undefined ? [] : [{ base, path: inside }];
    });
  }

  /** `ofList`: the folders named in the introduction of the reference's list. `nearby`: the last ones of its section. */
  private foldersNamedNear(reference: PathReference): { ofList: string[]; nearby: string[] } {
    const { document } = this.file;
    const { references } = this;
    const { heading, intro } = leadIns(document, reference.start);
    const indexAt = (offset: number) =>
      bisect(references.length, (at) => (references[at] as PathReference).start >= offset);
    const between = (start: number, end: number) =>
      references.slice(Math.max(indexAt(start), indexAt(end) - 30), indexAt(end));
    const block = spanHolding(document.blocks, reference.start);
    const opensItem = block?.kind === 'item' && reference.start - block.start <= 3;
    const lead = opensItem ? (intro ?? heading) : undefined;
    return {
      ofList: lead ? between(lead.start, lead.end).flatMap((other) => this.foldersOf(other)) : [],
      nearby: between(heading?.start ?? 0, block?.end ?? reference.end)
        .flatMap((other) => this.foldersOf(other))
        .reverse()
        .slice(0, 6),
    };
  }

  /** The folders that a reference names. None if it could be any of three or more. */
  private foldersOf(reference: PathReference): string[] {
    return remember(this.foldersByReference, reference.path, () => {
      const folders = this.targets(reference).filter((path) => this.project.index.folders.has(path));
      const inScope = folders.filter((path) => this.scopeFolders.some((folder) => isWithin(folder, path)));
      const meant = inScope.length > 0 ? inScope : folders;
      return meant.length <= 2 ? meant : [];
    });
  }
}
