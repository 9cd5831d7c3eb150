import { isScoped, type Load, type Skip } from '../loading/load.ts';
import type { Loader } from '../loading/loader.ts';
import type { Release } from '../loading/releases.ts';
import type { Document } from '../markdown/document.ts';
import { mayMatchUnlisted } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { isSample } from '../repository/template-folders.ts';
import { compareText, sum, uniqueBy } from '../util/collections.ts';
import { below, join, parentOf } from '../util/paths.ts';
import { findLookalikes } from './lookalikes.ts';
import { type MemoryFile, type TextFile, toMemoryFile } from './memory-file.ts';
import { findOverlaps, type Overlaps } from './overlaps.ts';
import { type ReadGroup, Reads } from './reads.ts';

const MEMORY_PATH = /(?:^|\/)(?:\.claude(?:\/|$)|(?:\.?claude[^/]*|AGENTS\.md)$)/i;

/** All the memory of a project: what loads at launch, what loads later, and what never does. */
export class Memory {
  /** In load order. A file that is sent under several names, through links, is here once for each. */
  readonly files: MemoryFile[];
  /** Each real file once. */
  readonly distinct: MemoryFile[];
  /** The files that look like memory or are imported, and never load. */
  readonly unloaded: Skip[];
  /** The project's AGENTS.md files that Claude does not load. Other agents read them, so their claims count. */
  readonly forOtherAgents: TextFile[];
  readonly reads: Reads;
  readonly release: Release;
  private readonly byRealPath: Map<string, MemoryFile>;
  private knownOverlaps?: Overlaps;

  constructor(
    private readonly project: Project,
    readonly loader: Loader,
    /** Whether the configuration ignores a path from the root. Nested memory there is left unread. */
    isIgnored: (path: string) => boolean = () => false,
    /** Files to look at even if git ignores them, from the root. */
    named: readonly string[] = [],
  ) {
    const folders = this.memoryFolders(isIgnored, named);
    this.release = loader.launch.release;
    this.reads = new Reads(project, loader, folders);
    const later = [...folders.flatMap((folder) => loader.candidates(folder)), ...loader.forSubagents];
    // A rule that loads by itself and is also imported is described by the former, which keeps its scope.
    const direct = new Map(later.filter((load) => !load.via).map((load) => [load.path, load]));
    this.files = [
      ...loader.atLaunch.map((load) => toMemoryFile(load, 'launch')),
      ...uniqueBy(later, ({ path }) => path)
        .map((load) => direct.get(load.path) ?? load)
        .map((load) => toMemoryFile(load, this.isDead(load) ? 'never' : 'on-read')),
      ...loader.otherIndexes.map((load) => toMemoryFile(load, load.subagent ? 'on-read' : 'launch')),
    ];
    this.distinct = uniqueBy(this.files, ({ content }) => content.realPath);
    this.byRealPath = new Map(this.distinct.map((file) => [file.content.realPath, file]));
    const lookalikes = findLookalikes(loader.launch, folders, this.distinct);
    // A file that was skipped once, but loads in another way or under another name, is not unloaded.
    this.unloaded = uniqueBy([...loader.skips, ...lookalikes], ({ path }) => path).filter(
      ({ path }) => !this.fileAt(path),
    );
    const others = this.unloaded.flatMap((skip) => this.readForOtherAgents(skip));
    this.forOtherAgents = uniqueBy(others, ({ realPath }) => realPath);
  }

  /** What every session starts with, in the order in which it is sent. */
  get atLaunch(): readonly Load[] {
    return this.loader.atLaunch;
  }

  /** Each time that the client passes a file over, even one that loads in another way. */
  get skips(): readonly Skip[] {
    return this.loader.skips;
  }

  /** The project's files, grouped by what reading them loads. */
  get readGroups(): readonly ReadGroup[] {
    return this.reads.groups;
  }

  get launchTokens(): number {
    return sum(this.loader.atLaunch, ({ sent }) => sent.tokens);
  }

  /** The files whose text is read as instructions, each once. */
  get prose(): MemoryFile[] {
    return this.distinct.filter(({ isProse }) => isProse);
  }

  /** The prose that describes this project, so that its paths and commands can be checked against it. */
  get aboutProject(): MemoryFile[] {
    return this.prose.filter(
      ({ path, kind, level }) =>
        kind !== 'index' && level !== 'user' && level !== 'managed' && this.project.inside(path) !== undefined,
    );
  }

  /** Each file whose text is analysed, and so may hold suppression comments and be quoted in a report. */
  get analysed(): TextFile[] {
    return [...this.distinct, ...this.forOtherAgents];
  }

  /** The prose that people wrote and Claude gets. It leaves out auto memory, which Claude writes for itself. */
  get authored(): MemoryFile[] {
    return this.prose.filter(
      ({ kind, loads, via }) => kind !== 'index' && via?.importer.kind !== 'index' && loads !== 'never',
    );
  }

  /** The files that wait for a read that their `paths` match. */
  get scoped(): MemoryFile[] {
    return this.files.filter(isScoped);
  }

  /** The text that is repeated between files that load together. */
  get overlaps(): Overlaps {
    this.knownOverlaps ??= findOverlaps(this.project, this.prose, this);
    return this.knownOverlaps;
  }

  /** The project's files that a memory file is for, from the root. */
  reach(file: MemoryFile): string[] {
    return this.reads.reach(file).map((id) => this.project.index.path(id));
  }

  /** The topic files beside a MEMORY.md, by path. Claude reads them when it needs them. */
  topicsOf(index: MemoryFile): Map<string, Document> {
    const { tree } = this.project;
    const folder = parentOf(index.path);
    const names =
      index.kind === 'index' ? tree.names(folder).filter((name) => name.endsWith('.md') && name !== 'MEMORY.md') : [];
    return new Map(
      names.flatMap((name): [string, Document][] => {
        const { kind, realPath } = tree.locate(join(folder, name));
        const content = kind === 'file' ? this.loader.contents.get(realPath) : undefined;
        return content && 'document' in content ? [[join(folder, name), content.document]] : [];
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

  occasionsOf({ path, loads, content }: MemoryFile): string {
    if (this.loader.otherIndexes.some((index) => index.path === path)) return 'apart';
    return loads === 'launch'
      ? loads
      : `${[...this.reads.groupsLoading(content.realPath)].map(({ fileIds }) => fileIds[0])}`;
  }

  private readForOtherAgents({ path, kind, cause }: Skip): TextFile[] {
    const { project } = this;
    const inside = project.inside(path);
    if (kind !== 'agents' || cause !== 'switched-off' || !inside || isSample(project.index, inside)) return [];
    const content = this.loader.contents.get(project.tree.locate(path).realPath);
    if (!('document' in content) || project.inside(content.realPath) === undefined) return [];
    const { realPath, document } = content;
    return document.isText ? [{ path, realPath, document, isProse: true }] : [];
  }

  /** Whether a rule's scope matches no file, not even one that the listing leaves out. */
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
