import { isImportable } from '../../loading/importable.ts';
import { isScoped } from '../../loading/load.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { literalPrefix } from '../../repository/globs.ts';
import type { Project } from '../../repository/project.ts';
import { bisect, remember } from '../../util/collections.ts';
import { extensionOf, isWithin, join, lineage, nameOf, parentOf, resolve } from '../../util/paths.ts';
import { spanHolding } from '../../util/spans.ts';
import type { Settled } from '../claim.ts';
import { homeFolderOf } from '../home-folder.ts';
import { hasExtension, type PathReference, pathReferences } from './extract.ts';

/** A path from the root that a reference may mean. */
export interface Candidate {
  /** The folder that the reference was counted from. */
  base: string;
  path: string;
}

type PathResolution =
  | Settled
  /** No candidate is among the listed files. There is at least one, and the nearest comes first. */
  | { status: 'missing'; candidates: Candidate[] };

const FOUND: PathResolution = { status: 'found', reason: 'it exists' };
const OUTSIDE: PathResolution = { status: 'unknown', reason: 'it leads out of the repository' };

const missingAt = (candidates: Candidate[]): PathResolution =>
  candidates.length > 0
    ? { status: 'missing', candidates }
    : { status: 'unknown', reason: 'the text does not show which folder it starts from' };

/** Also rules out ignored files, submodules and other ways to compose accents. Slow: it reads .gitignore files. */
export const isSurelyAbsent = (project: Project, { path }: Candidate): boolean =>
  [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])].every(
    (form) => project.presence(project.absolute(form)) === 'absent',
  );

/** Finds what the paths in one memory file refer to, as a reader would. */
export class PathResolver {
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
    this.references = pathReferences(file.document);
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
    const { path, form } = reference;
    if (form === 'link') return this.resolveLink(path);
    if (this.anyExists(this.candidates(path, this.bases))) return FOUND;
    const { ofList, nearby } = this.foldersNamedNear(reference);
    const candidates = this.candidates(path, [...new Set([...ofList, ...this.bases, ...nearby])]);
    if (candidates.length === 0) return OUTSIDE;
    if (this.anyExists(candidates)) return FOUND;

    const tail = path.replace(/^(\.{0,2}\/)+/, '');
    if (index.endingIn(tail).length > 0) {
      // `index.ts` may exist elsewhere, but a list under "In `src/cli/`:" is about that one folder.
      const isInFolderList = ofList.length === 1 && !path.includes('/');
      return isInFolderList
        ? missingAt(this.candidates(path, ofList))
        : { status: 'found', reason: 'it is the end of a path that exists' };
    }
    if (hasExtension(path) && !isImportable(path) && !index.hasExtension(extensionOf(path)))
      return { status: 'unknown', reason: 'no file has this extension, so it may be a field, as in config.timeout' };
    if (/^\/[^/.]+$/.test(path)) return { status: 'unknown', reason: 'it may be a slash command or a route' };
    if (this.namesModule(tail)) return { status: 'found', reason: 'it names a module that exists' };

    const workflows = /^[^/]+\.ya?ml$/.test(path) ? this.candidates(path, ['.github/workflows']) : [];
    const [first = ''] = tail.split('/');
    // Each candidate costs git time, so only those that a reader would try are kept.
    const startsAtRoot = path.includes('/') && index.has(first);
    const named = startsAtRoot ? [] : [...ofList, ...(path.includes('/') ? [] : nearby), ...this.scopeFolders];
    const isLikely = ({ base }: Candidate) =>
      base === '' ||
      base === this.bases[0] ||
      named.includes(base) ||
      index.has(join(base, first)) ||
      path.startsWith('..');
    return missingAt([...candidates.filter(isLikely), ...workflows]);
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
