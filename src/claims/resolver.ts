import { isImportable } from '../loading/importable.ts';
import { isScoped, rootOf } from '../loading/walk.ts';
import { leadIns } from '../markdown/lead-ins.ts';
import type { MemoryFile } from '../memory/memory.ts';
import { literalPrefix } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { bisect, remember } from '../util/collections.ts';
import { extensionOf, isWithin, join, lineage, nameOf, parentOf, resolve } from '../util/paths.ts';
import { spanHolding } from '../util/spans.ts';
import { hasExtension, type PathReference, pathReferences } from './paths.ts';

/** A path from the root that a reference may mean, and the folder that it was counted from. */
export interface Reading {
  base: string;
  path: string;
}

/** The folder whose files a memory file is about, from the root. */
export const homeFolderOf = (project: Project, file: MemoryFile): string =>
  parentOf(project.inside(rootOf(file).path) ?? '').replace(/(^|\/)\.claude(\/.*)?$/, '');

/** Finds what the paths in one memory file refer to, as a reader would. */
export class Resolver {
  readonly references: PathReference[];
  /** The file's folder, the folders above it, and those that its scope names. */
  private readonly bases: string[];
  private readonly scopeFolders: string[];
  private readonly folderMeanings = new Map<string, string[]>();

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

  /** The existing files and folders that a reference names, from the root. The nearest reading comes first. */
  targets(reference: PathReference): string[] {
    const { index } = this.project;
    const direct = this.readings(reference.path, this.bases)
      .map(({ path }) => path)
      .filter((path) => index.has(path));
    return direct.length > 0 ? direct : index.endingIn(reference.path.replace(/^(\.?\/)+/, ''));
  }

  /** Where a reference that leads to no listed file may have pointed. Undefined if it leads to one. */
  missing(reference: PathReference): Reading[] | undefined {
    const { project } = this;
    const { index } = project;
    const { path, form } = reference;
    if (form === 'link') return this.missingLink(path);
    if (this.readings(path, this.bases).some((reading) => index.has(reading.path))) return undefined;
    const { listed, nearby } = this.foldersNamedNear(reference);
    const readings = this.readings(path, [...new Set([...listed, ...this.bases, ...nearby])]);
    if (readings.length === 0 || readings.some((reading) => index.has(reading.path))) return undefined;

    const tail = path.replace(/^(\.{0,2}\/)+/, '');
    // A namesake elsewhere is no excuse in a list that is introduced as the contents of one folder.
    if (index.endingIn(tail).length > 0)
      return listed.length === 1 && !path.includes('/') ? this.readings(path, listed) : undefined;
    // `config.timeout` is a field, and `/resume` a command.
    const isField = hasExtension(path) && !isImportable(path) && !index.hasExtension(extensionOf(path));
    if (isField || /^\/[^/.]+$/.test(path) || this.namesModule(tail)) return undefined;
    const workflows = /^[^/]+\.ya?ml$/.test(path) ? this.readings(path, ['.github/workflows']) : [];
    const [first = ''] = tail.split('/');
    // Each reading costs git time, so only those that a reader would try are kept.
    const startsAtRoot = path.includes('/') && index.has(first);
    const named = startsAtRoot ? [] : [...listed, ...(path.includes('/') ? [] : nearby), ...this.scopeFolders];
    const isLikely = ({ base }: Reading) =>
      base === '' ||
      base === this.bases[0] ||
      named.includes(base) ||
      index.has(join(base, first)) ||
      path.startsWith('..');
    return [...readings.filter(isLikely), ...workflows];
  }

  private missingLink(path: string): Reading[] | undefined {
    const { project, file } = this;
    const own = this.readings(
      path,
      [file.content.realPath, file.path].map((name) => parentOf(project.inside(name) ?? '')),
    );
    // On a code host, a link that leaves the repository leads to its issues or its wiki.
    if (own.length === 0) return undefined;
    const fromAbove = path.startsWith('../') ? [] : this.readings(path, this.bases);
    return [...own, ...fromAbove].some((reading) => project.index.has(reading.path))
      ? undefined
      : [...own, ...fromAbove];
  }

  /** `Domain/Parser` for Parser.php, `pkg/mcp.Encode` for a Go function, `./a.js` for a.ts. */
  private namesModule(tail: string): boolean {
    const { index } = this.project;
    const stem = tail.replace(/\.(?:[cm]?jsx?|[A-Z]\w*|[a-z]+[A-Z_]\w*)$/, '');
    if (stem !== tail && !/\.[cm]?jsx?$/.test(tail) && index.endingIn(stem).length > 0) return true;
    return /\.\w+$/.test(nameOf(stem)) && stem === tail
      ? false
      : index.filesWithStem(nameOf(stem)).some((path) => `/${path}`.includes(`/${stem}.`));
  }

  private readings(path: string, bases: readonly string[]): Reading[] {
    if (path.startsWith('/')) return [{ base: '', path: resolve('/', path).slice(1) }];
    if (!/(^|\/)\.{0,2}\//.test(path)) return bases.map((base) => ({ base, path: join(base, path) }));
    const { project } = this;
    return bases.flatMap((base) => {
      const inside = project.inside(resolve(project.absolute(base), path));
      return inside === undefined ? [] : [{ base, path: inside }];
    });
  }

  /** `listed`: the folder that introduces the reference's list. `nearby`: others named in its section. */
  private foldersNamedNear(reference: PathReference): { listed: string[]; nearby: string[] } {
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
      listed: lead ? between(lead.start, lead.end).flatMap((other) => this.foldersOf(other)) : [],
      nearby: between(heading?.start ?? 0, block?.end ?? reference.end)
        .flatMap((other) => this.foldersOf(other))
        .reverse()
        .slice(0, 6),
    };
  }

  private foldersOf(reference: PathReference): string[] {
    return remember(this.folderMeanings, reference.path, () => {
      const folders = this.targets(reference).filter((path) => this.project.index.folders.has(path));
      const inScope = folders.filter((path) => this.scopeFolders.some((folder) => isWithin(folder, path)));
      const meant = inScope.length > 0 ? inScope : folders;
      return meant.length <= 2 ? meant : [];
    });
  }
}
