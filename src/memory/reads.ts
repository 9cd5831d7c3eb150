import { isScoped, type Load } from '../loading/load.ts';
import { type Loader, sentOnce } from '../loading/loader.ts';
import { filesMatching } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { once, remember, sum, uniqueBy } from '../util/collections.ts';

/** Files whose reading loads the same memory. */
export interface ReadGroup {
  fileIds: number[];
  /** The first of the files, from the root. */
  example: string;
  loads: Load[];
  /** What those loads add to the launch. */
  tokens: number;
}

const scopeKey = (load: Load) => `${load.base}\0${load.content.realPath}`;

/** What reading each file of the project loads, worked out per group of files and not per file. */
export class Reads {
  private readonly reached = new Map<string, number[]>();
  private readonly groupsByFile = new Map<string, Set<ReadGroup>>();
  private grouped?: ReadGroup[];

  constructor(
    private readonly project: Project,
    private readonly loader: Loader,
    /** The launch folder, then the folders below it that hold memory, each after its parents. */
    private readonly folders: readonly string[],
  ) {}

  /** The ids of the files that a load is for. */
  reach(load: Load): number[] {
    const { project } = this;
    if (isScoped(load)) {
      return remember(this.reached, scopeKey(load), () =>
        filesMatching(project, load.content.scope?.globs ?? [], load.base ?? ''),
      );
    }
    const folder = load.folder ?? this.loader.launch.cwd;
    return remember(this.reached, folder, () => {
      const { start = 0, end = 0 } = project.index.folders.get(project.inside(folder) ?? '') ?? {};
      return Array.from({ length: end - start }, (_, offset) => start + offset);
    });
  }

  get groups(): ReadGroup[] {
    if (!this.grouped) {
      this.grouped = this.group();
      for (const group of this.grouped) {
        for (const { content } of group.loads)
          remember(this.groupsByFile, content.realPath, () => new Set()).add(group);
      }
    }
    return this.grouped;
  }

  /** The groups whose reading loads a real file. */
  groupsLoading(realPath: string): ReadonlySet<ReadGroup> {
    return (this.groups.length > 0 && this.groupsByFile.get(realPath)) || new Set();
  }

  /** Starts with one group per memory folder, and splits the groups by each scope in turn. */
  private group(): ReadGroup[] {
    const { project, loader } = this;
    // A node is one group: the files of `folder` that match its own scope and those of all its parents.
    type Node = { folder: string; scope?: string; parent?: Node; split?: Node; fileIds: number[] };
    const nodes = new Array<Node | undefined>(project.index.files.length);
    for (const folder of this.folders) {
      const { start = 0, end = 0 } = project.index.folders.get(project.inside(folder) ?? '') ?? {};
      nodes.fill({ folder, fileIds: [] }, start, end);
    }
    const scoped = uniqueBy(this.folders.flatMap((folder) => loader.candidates(folder)).filter(isScoped), scopeKey);
    for (const load of scoped) {
      const scope = scopeKey(load);
      for (const id of this.reach(load)) {
        const parent = nodes[id];
        if (parent && parent.split?.scope !== scope)
          parent.split = { folder: parent.folder, scope, parent, fileIds: [] };
        nodes[id] = parent?.split;
      }
    }
    const used: Node[] = [];
    nodes.forEach((node, id) => {
      if (node?.fileIds.push(id) === 1) used.push(node);
    });
    const keys = new Map<Load, string>();
    return used.map((node) => {
      const scopes = new Set<string | undefined>();
      for (let at: Node | undefined = node; at; at = at.parent) scopes.add(at.scope);
      const applying = loader
        .candidates(node.folder)
        .filter((load) => !isScoped(load) || scopes.has(remember(keys, load, () => scopeKey(load))));
      const loads = sentOnce(applying);
      const tokens = once(() => sum(loads, ({ sent }) => sent.tokens));
      return {
        fileIds: node.fileIds,
        example: project.index.path(node.fileIds[0] ?? 0),
        loads,
        get tokens() {
          return tokens();
        },
      };
    });
  }
}
