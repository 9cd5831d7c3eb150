import type { Content } from '../loading/files.ts';
import type { Loader } from '../loading/loader.ts';
import type { Release } from '../loading/releases.ts';
import { isScoped, type Load, type Skip } from '../loading/walk.ts';
import type { Document } from '../markdown/document.ts';
import { mayMatchUnlisted } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import type { AuditedFile } from '../types.ts';
import { compareText, sum, uniqueBy } from '../util/collections.ts';
import { below, extensionOf, join, parentOf } from '../util/paths.ts';
import { findLookalikes } from './lookalikes.ts';
import { Reads } from './reads.ts';

/** A file that the client reads, with the first way in which it gets there. */
export interface MemoryFile extends Load {
  document: Document;
  /** `never` is for a rule whose scope matches no file. */
  loads: AuditedFile['loads'];
}

const MEMORY_PATH = /(?:^|\/)(?:\.claude(?:\/|$)|(?:\.?claude[^/]*|AGENTS\.md)$)/i;

/** Whether a file holds prose, as opposed to imported source code or data. */
export const isProseFile = ({ path, kind, document }: MemoryFile): boolean =>
  document.isText && (kind !== 'import' || ['.md', '.txt', '.text'].includes(extensionOf(path)));

/** All the memory of a project: what loads at launch, what loads later, and what never does. */
export class Memory {
  /** In load order. A file behind several links is here once for each name that is sent. */
  readonly files: MemoryFile[];
  /** Each real file once. */
  readonly distinct: MemoryFile[];
  readonly unloaded: Skip[];
  readonly reads: Reads;
  readonly release: Release;
  private readonly byRealPath: Map<string, MemoryFile>;

  constructor(
    private readonly project: Project,
    readonly loader: Loader,
    /** Nested memory in these places is left unread. Takes a path from the root. */
    isIgnored: (path: string) => boolean = () => false,
    /** Files to look at even if git ignores them, from the root. */
    named: readonly string[] = [],
  ) {
    const folders = this.memoryFolders(isIgnored, named);
    this.release = loader.launch.release;
    this.reads = new Reads(project, loader, folders);
    const later = [...folders.flatMap((folder) => loader.candidates(folder)), ...loader.forSubagents];
    // An import that brings a scoped rule in unscoped says less about it than its own scope does.
    const own = new Map(later.filter((load) => !load.via).map((load) => [load.path, load]));
    const fileOf = (load: Load, loads: MemoryFile['loads']) => ({ ...load, document: load.content.document, loads });
    this.files = [
      ...loader.atLaunch.map((load) => fileOf(load, 'launch')),
      ...uniqueBy(later, ({ path }) => path)
        .map((load) => own.get(load.path) ?? load)
        .map((load) => fileOf(load, this.isDead(load) ? 'never' : 'on-read')),
      ...loader.otherIndexes.map((load) => fileOf(load, load.subagent ? 'on-read' : 'launch')),
    ];
    this.distinct = uniqueBy(this.files, ({ content }) => content.realPath);
    this.byRealPath = new Map(this.distinct.map((file) => [file.content.realPath, file]));
    // A missing import is no file. A copy of a file that loads is of no interest under its own name.
    this.unloaded = uniqueBy([...loader.skips, ...findLookalikes(loader.launch, folders)], ({ path }) => path).filter(
      ({ path }) => !this.fileAt(path),
    );
  }

  get launchTokens(): number {
    return sum(this.loader.atLaunch, ({ sent }) => sent.tokens);
  }

  /** The files whose text is read as instructions, each once. */
  get prose(): MemoryFile[] {
    return this.distinct.filter(isProseFile);
  }

  /** The prose that describes this project, so that its paths and commands can be checked against it. */
  get aboutProject(): MemoryFile[] {
    return this.prose.filter(
      ({ path, kind, level }) =>
        kind !== 'index' && level !== 'user' && level !== 'managed' && this.project.inside(path) !== undefined,
    );
  }

  /** The topic files beside a MEMORY.md, by path. Claude reads them when it needs them. */
  topicsOf(index: MemoryFile): Map<string, Content> {
    const { tree } = this.project;
    const folder = parentOf(index.path);
    const names =
      index.kind === 'index' ? tree.names(folder).filter((name) => name.endsWith('.md') && name !== 'MEMORY.md') : [];
    return new Map(
      names.flatMap((name): [string, Content][] => {
        const { kind, realPath } = tree.locate(join(folder, name));
        const content = kind === 'file' ? this.loader.contents.get(realPath) : undefined;
        return content && 'document' in content ? [[join(folder, name), content]] : [];
      }),
    );
  }

  /** The memory file that a path leads to. */
  fileAt(path: string): MemoryFile | undefined {
    return this.byRealPath.get(this.project.tree.locate(path).realPath);
  }

  /** Both load at launch, or both are loaded once one same file has been read. */
  loadTogether(a: MemoryFile, b: MemoryFile): boolean {
    if (this.loader.otherIndexes.some(({ path }) => path === a.path || path === b.path)) return false;
    const [groupsOfA, groupsOfB] = [a, b].map((file) =>
      file.loads === 'launch' ? undefined : this.reads.groupsLoading(file.content.realPath),
    );
    if (!groupsOfA || !groupsOfB) return (groupsOfA ?? groupsOfB)?.size !== 0;
    for (const group of groupsOfA) if (groupsOfB.has(group)) return true;
    return false;
  }

  private isDead(load: Load): boolean {
    if (!isScoped(load) || load.level === 'user' || load.level === 'managed') return false;
    if (this.reads.reach(load).length > 0) return false;
    const globs = load.content.scope?.globs.filter((glob) => !glob.startsWith('!')) ?? [];
    return !globs.some((glob) => mayMatchUnlisted(this.project, glob, load.base ?? ''));
  }

  /** The launch folder, and the folders below it in which the listing shows memory. */
  private memoryFolders(isIgnored: (path: string) => boolean, named: readonly string[]): string[] {
    const { cwd } = this.loader.launch;
    const nested = this.project.index.files
      .concat(named)
      .filter((path) => MEMORY_PATH.test(path))
      .flatMap((path) => {
        const folder = path.slice(0, MEMORY_PATH.exec(path)?.index);
        const isNestedInClaude =
          /(^|\/)\.claude\/.+\/(CLAUDE|AGENTS)\.md$/.test(path) && !path.includes('.claude/rules/');
        const folders = (isNestedInClaude ? [folder, parentOf(path)] : [folder]).filter(Boolean);
        return folders.length === 0 || isIgnored(path) ? [] : folders;
      })
      .map((folder) => join(this.project.root, folder));
    return [cwd, ...[...new Set(nested)].filter((folder) => below(cwd, folder)).sort(compareText)];
  }
}
