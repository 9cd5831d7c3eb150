import { isImportable } from '../../loading/importable.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import { literalPrefix } from '../../repository/globs.ts';
import type { Project } from '../../repository/project.ts';
import { bisect, remember } from '../../util/collections.ts';
import { extensionOf, isWithin, join, nameOf, parentOf, resolve } from '../../util/paths.ts';
import { spanHolding } from '../../util/spans.ts';
import type { ClaimDocument } from '../document.ts';
import { holds, type Silence, unknown } from '../kind.ts';
import { neighboursOf, pathReferences } from './extract.ts';
import { hasExtension, type PathReference } from './reference.ts';

/** A path from the root that a reference may mean. */
export interface Candidate {
  /** The folder that the reference was counted from. */
  base: string;
  path: string;
}

/** No file or folder of today answers to the reference. */
export interface Missing {
  outcome: 'missing';
  /** Where a reader would look for it, the nearest first. */
  candidates: Candidate[];
  /** Whether a removed path that only ends like it may be meant: `telling` if that is unlikely to be by chance. */
  tails?: 'telling' | 'common' | undefined;
  /** Only removed paths in these folders may be meant. */
  within?: string[];
  /** The verdict, unless time shows that it named a file. It is set where the text has another, harmless reading. */
  otherwise?: Silence | undefined;
}

/** Undefined for words such as `and/or`, which are no path. */
type PathResolution = Silence | Missing | undefined;

const OUTSIDE = unknown('it leads out of the repository');
const MAY_BE_FIELD = unknown('no file has this extension, so it may be a field, as in config.timeout');
const MAY_BE_WORD = unknown('it may be no path, and git does not show that it was one');
const MAY_BE_CONVENTION = unknown('the pattern may only show how to name a file');

const missingAt = (candidates: Candidate[]): PathResolution =>
  candidates.length > 0
    ? { outcome: 'missing', candidates }
    : unknown('the text does not show which folder it starts from');

/** A path without the `./`, `../` or `/` that it starts with. */
export const tailOf = (path: string): string => path.replace(/^(\.{0,2}\/)+/, '');

/** Finds what the paths in one document refer to, as a reader would. */
export class PathResolver {
  /** Those that are plainly written as one path. */
  readonly references: PathReference[];
  private readonly foldersByReference = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    private readonly file: ClaimDocument,
  ) {
    this.references = pathReferences(file.document).filter(({ shape }) => !shape);
  }

  /** The existing files and folders that a reference names, from the root. The nearest comes first. */
  targets(reference: PathReference): string[] {
    const { index } = this.project;
    const direct = this.candidates(reference.path, this.file.bases)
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
    const direct = this.found(this.candidates(path, this.file.bases));
    if (direct) return direct;
    const { ofList, nearby } = this.foldersNamedNear(reference);
    const candidates = this.candidates(path, [...new Set([...ofList, ...this.file.bases, ...nearby])]);
    if (candidates.length === 0) return OUTSIDE;
    const namesakes = index.endingIn(tailOf(path));
    // `index.ts` may exist elsewhere, but a list under "In `src/cli/`:" is about that one folder.
    const isInFolderList = ofList.length === 1 && !path.includes('/') && !shape;
    return (
      this.found(candidates) ??
      (namesakes.length === 0
        ? this.resolveAbsent(reference, candidates, [...ofList, ...(path.includes('/') ? [] : nearby)])
        : isInFolderList
          ? missingAt(this.candidates(path, ofList))
          : this.resolveTail(path, candidates, namesakes))
    );
  }

  /** `docs/a.md` may have meant a file that is gone, although `template/docs/a.md` is still there. */
  private resolveTail(path: string, candidates: Candidate[], namesakes: string[]): PathResolution {
    const { home, scope } = this.file;
    const otherwise = holds('it is the end of a path that exists', namesakes[0]);
    const [first = ''] = tailOf(path).split('/');
    const direct = candidates.filter(
      ({ base }) => path.includes('/') && base === home && this.project.index.has(join(base, first)),
    );
    const within = scope.length > 0 ? scope : [home];
    const isNear = namesakes.some((namesake) => within.some((folder) => isWithin(folder, namesake)));
    if (isNear && direct.length === 0) return otherwise;
    return { outcome: 'missing', candidates: direct, tails: isNear ? undefined : 'common', within, otherwise };
  }

  /** What to ask history about a path that nothing ends in. `namedFolders` are those that the text puts it in. */
  private resolveAbsent(reference: PathReference, candidates: Candidate[], namedFolders: string[]): PathResolution {
    const { index } = this.project;
    const { path, shape } = reference;
    const tail = tailOf(path);
    const [first = ''] = tail.split('/');
    const isFolder = this.file.document.source.text[reference.end - 1] === '/';
    if (/^\/[^/.]+$/.test(path) && !isFolder) return unknown('it may be a slash command or a route');
    const module = isFolder ? undefined : this.moduleNamedBy(tail);
    const asModule = (target: string | undefined) =>
      target ? holds('it names a module that exists', target) : undefined;
    if (module && !/\.[cm]?jsx?$/.test(tail)) return asModule(module);
    const [folder] = shape === 'module' ? index.foldersNamed(nameOf(path)) : [];
    if (folder) return asModule(folder);
    const isField = hasExtension(path) && !isImportable(path) && !index.hasExtension(extensionOf(path));
    const isGuess = shape === 'guess' || shape === 'module';

    const workflows = /^[^/]+\.ya?ml$/.test(path) ? this.candidates(path, ['.github/workflows']) : [];
    // History holds many paths, so only those that a reader would try are kept.
    const startsAtRoot = path.includes('/') && index.has(first);
    const named = startsAtRoot ? [] : [...namedFolders, ...this.file.scope];
    const isLikely = ({ base }: Candidate) =>
      base === '' ||
      base === this.file.home ||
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
    if (isGuess && !isAsked && !hasExtension(path)) return undefined;
    return {
      outcome: 'missing',
      candidates: isAsked ? [...candidates.filter(isLikely), ...workflows] : [],
      tails: path.startsWith('/') ? undefined : isTelling && !startsAtRoot && !module ? 'telling' : 'common',
      otherwise: asModule(module) ?? (isField ? MAY_BE_FIELD : isGuess ? MAY_BE_WORD : undefined),
    };
  }

  private resolveWildcard(pattern: string): PathResolution {
    const tail = tailOf(pattern);
    if (this.project.index.hasMatch(`**/${tail}`, '')) return holds('it matches');
    const otherwise = literalPrefix(tail) ? undefined : MAY_BE_CONVENTION;
    return { outcome: 'missing', candidates: [], tails: 'telling', otherwise };
  }

  /** The label of an item may name an entry of the one folder that introduces its list. */
  private resolveLabel(reference: PathReference): PathResolution {
    const candidates = this.candidates(reference.path, this.foldersNamedNear(reference).ofList);
    if (candidates.length !== 1) return undefined;
    const found = this.found(candidates);
    if (found) return found;
    const [{ base }] = candidates as [Candidate];
    const isListOfEntries = neighboursOf(this.file.document, reference).some(({ path }) =>
      this.project.index.has(join(base, path)),
    );
    return isListOfEntries && !this.moduleNamedBy(join(base, reference.path))
      ? { outcome: 'missing', candidates, otherwise: MAY_BE_WORD }
      : undefined;
  }

  private resolveLink(path: string): PathResolution {
    const { project, file } = this;
    const fromFile = this.candidates(
      path,
      [file.realPath, file.path].map((name) => parentOf(project.inside(name) ?? '')),
    );
    // On a code host, a link that leaves the repository leads to its issues or its wiki.
    if (fromFile.length === 0) return OUTSIDE;
    const candidates = [...fromFile, ...(path.startsWith('../') ? [] : this.candidates(path, this.file.bases))];
    return this.found(candidates) ?? missingAt(candidates);
  }

  private found(candidates: readonly Candidate[]): Silence | undefined {
    const target = candidates.find(({ path }) => this.project.index.has(path));
    return target && holds('it exists', target.path);
  }

  /** What it names as an import path: `Domain/Parser` is Parser.php, `pkg/mcp.Encode` is in pkg/mcp, and `./a.js` is a.ts. */
  private moduleNamedBy(tail: string): string | undefined {
    const { index } = this.project;
    const stem = tail.replace(/\.(?:[cm]?jsx?|[A-Z]\w*|[a-z]+[A-Z_]\w*)$/, '');
    const [owner] = stem !== tail && !/\.[cm]?jsx?$/.test(tail) ? index.endingIn(stem) : [];
    if (owner || (/\.\w+$/.test(nameOf(stem)) && stem === tail)) return owner;
    return index.filesWithStem(nameOf(stem)).find((path) => `/${path}`.includes(`/${stem}.`));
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
      const inScope = folders.filter((path) => this.file.scope.some((folder) => isWithin(folder, path)));
      const meant = inScope.length > 0 ? inScope : folders;
      return meant.length <= 2 ? meant : [];
    });
  }
}
