// Looks up the names of a command in the manifests of one state of the repository.
import type { Definitions, Doubt, NameKind } from '../../ecosystems/ecosystem.ts';
import { NAME_KINDS } from '../../ecosystems/invocations.ts';
import { ROOT_WORKSPACE } from '../../ecosystems/shared/command-line.ts';
import type { State } from '../../repository/state.ts';
import { remember } from '../../util/collections.ts';
import { join, lineage, nameOf, parentOf } from '../../util/paths.ts';
import { holds, type Silence, unknown } from '../kind.ts';
import type { Command } from './extract.ts';

/** No manifest defines the name. */
export interface Absence {
  outcome: 'absent';
  /** Those that were searched, the nearest first. There may be none. */
  manifests: readonly string[];
  /** The first reason why the command may work all the same. */
  doubt?: (Doubt & { manifest: string }) | undefined;
  /** The manifest that has the name, but keeps it from the command line. */
  internalIn?: string | undefined;
  /** The name is defined as something else, such as a recipe in place of a script. */
  elsewhere?: { kind: NameKind; manifest: string } | undefined;
}

export const upwardFrom = (folder: string): string[] => lineage(folder).reverse();

const resolvers = new WeakMap<State, CommandResolver>();

/** A monorepo has thousands of manifests, so what concerns them all is worked out once, and the nearest is asked first. */
export class CommandResolver {
  private readonly definitions = new Map<NameKind, Map<string, Definitions>>();
  private readonly namesInUse = new Map<NameKind, string[]>();
  private readonly all = new Map<NameKind, string[]>();
  private readonly definers = new Map<NameKind, Map<string, string>>();
  private readonly roots = new Map<NameKind, string[]>();
  private readonly workspaces = new Map<string, Map<string, string[]>>();

  static of(files: State): CommandResolver {
    return remember(resolvers, files, () => new CommandResolver(files));
  }

  private constructor(readonly files: State) {}

  resolve(command: Command, kind: NameKind, name: string): Silence | Absence {
    const { near, others } = this.reachOf(command, kind);
    if (near.length + others.length === 0) {
      if (this.foldersFor(command).length === 0) return unknown('the folder that it runs in was not found');
      if (kind.reach !== 'repository' && command.invocation.workspaces?.length)
        return unknown('the workspace that it runs in was not found');
    }
    const defines = (path: string) => {
      const { listed, accepts } = this.definitionsOf(kind, path);
      return listed.has(name) || accepts?.(name);
    };
    // A package is usually in a folder of its name, so the other manifests need not be parsed.
    const namesakes = kind.reach === 'repository' && others.length > 0 ? this.inFolderOf(kind, name) : [];
    const mayBeAnywhere = () => others.length > 0 || near.some((path) => kind.isGlobal?.(this.files, path, name));
    const target =
      [...near, ...namesakes].find(defines) ??
      (mayBeAnywhere() ? (this.definerOf(kind, name) ?? others.find(defines)) : undefined);
    if (target) return holds('a manifest defines it', target);
    const manifests = this.manifestsFor(command, kind);
    const path = this.pathNamed(command, kind, name, manifests);
    if (path) return holds('the tool takes it for a path that exists', path);
    const doubts = manifests.flatMap((manifest) => {
      const doubt = this.definitionsOf(kind, manifest).doubt?.(name);
      return doubt ? { ...doubt, manifest } : [];
    });
    const folder = manifests[0] === undefined ? command.home : parentOf(manifests[0]);
    return {
      outcome: 'absent',
      manifests,
      doubt: this.generatorFor(command, kind) ?? doubts.find(({ unseen }) => unseen) ?? doubts[0],
      internalIn: manifests.find((manifest) => this.definitionsOf(kind, manifest).internal?.has(name)),
      elsewhere: this.definedAsOther(kind, name, folder),
    };
  }

  /** The manifests that may serve a command, the nearest first. None if it runs in an unknown place. */
  manifestsFor(command: Command, kind: NameKind): string[] {
    const { near, others } = this.reachOf(command, kind);
    return [...new Set([...near, ...others])];
  }

  nearestManifest(command: Command, kind: NameKind): string | undefined {
    const { near, others } = this.reachOf(command, kind);
    return near[0] ?? others[0];
  }

  /** Where a manifest would serve a command, whether or not one is there. */
  placesFor(command: Command, { manifests, reach }: NameKind): string[] {
    const folders = this.foldersFor(command).flatMap((folder) => (reach === 'folder' ? folder : upwardFrom(folder)));
    return [...new Set(folders)].flatMap((folder) => manifests.map((name) => join(folder, name)));
  }

  /** The folders that a command may run in, and in which git lists no manifest. */
  foldersWithoutManifest(command: Command, kind: NameKind): string[] {
    return this.foldersFor(command).filter((folder) => this.manifestIn(kind, folder) === undefined);
  }

  definitionsOf(kind: NameKind, manifest: string): Definitions {
    const byManifest = remember(this.definitions, kind, () => new Map<string, Definitions>());
    return remember(byManifest, manifest, () => kind.read(this.files, manifest));
  }

  /** `others` is every manifest of the kind, if the command may mean any of them, and otherwise empty. */
  private reachOf(command: Command, kind: NameKind): { near: string[]; others: readonly string[] } {
    const { invocation, steps, isFolderCertain, home } = command;
    const all = this.manifestsOf(kind);
    const folders = this.foldersFor(command);
    if (kind.reach === 'repository') return { near: [], others: folders.length > 0 ? all : [] };
    const { workspaces = [] } = invocation;
    // A pattern may select any workspace.
    if (workspaces.some((selector) => !/^[@\w./-]+$/.test(selector) || selector.includes('...')))
      return { near: [], others: all };
    if (workspaces.length > 0)
      return { near: workspaces.flatMap((selector) => this.inWorkspace(command, kind, selector)), others: [] };
    const manifestIn = (folder: string) => this.manifestIn(kind, folder) ?? [];
    if (steps.length === 0) return { near: upwardFrom(home).flatMap(manifestIn), others: all };
    const near = folders.flatMap((folder) =>
      (kind.reach === 'upward' ? upwardFrom(folder) : [folder]).flatMap(manifestIn).slice(0, 1),
    );
    return { near, others: isFolderCertain || near.length === 0 ? [] : all };
  }

  private manifestsOf(kind: NameKind): string[] {
    return remember(this.all, kind, () => kind.manifests.flatMap((name) => this.files.named(name)));
  }

  private manifestIn(kind: NameKind, folder: string): string | undefined {
    // A kind may have hundreds of names for its manifest, of which a repository uses one or two.
    return remember(this.namesInUse, kind, () => kind.manifests.filter((name) => this.files.named(name).length > 0))
      .map((name) => join(folder, name))
      .find((path) => this.files.hasFile(path));
  }

  private pathNamed(command: Command, kind: NameKind, name: string, manifests: readonly string[]): string | undefined {
    if (!kind.pathFor) return undefined;
    // In selected workspaces, only scripts run. Elsewhere, a task's command may be meant for any manifest's folder.
    if (kind.family === 'task' && command.invocation.workspaces?.length) return undefined;
    const roots = kind.family === 'task' ? manifests.map(parentOf) : [];
    const folders = new Set([...this.foldersFor(command), ...roots]);
    return [...folders].flatMap((folder) => kind.pathFor?.(this.files, folder, name) ?? [])[0];
  }

  private generatorFor(command: Command, kind: NameKind): Absence['doubt'] {
    const { generators } = kind;
    const manifest =
      generators &&
      this.foldersWithoutManifest(command, kind)
        .flatMap((folder) => generators.map((name) => join(folder, name)))
        .find((path) => this.files.hasFile(path));
    return manifest ? { reason: 'the build generates its manifest', unseen: [manifest], manifest } : undefined;
  }

  private inFolderOf(kind: NameKind, name: string): string[] {
    return kind.manifests.flatMap((manifest) => this.files.named(`${nameOf(name)}/${manifest}`));
  }

  private definerOf(kind: NameKind, name: string): string | undefined {
    const namesIn = (path: string) =>
      [...this.definitionsOf(kind, path).listed.keys()].map((one) => [one, path] as const);
    return remember(this.definers, kind, () => new Map(this.manifestsOf(kind).toReversed().flatMap(namesIn))).get(name);
  }

  /** The existing folders that a command may run in. */
  private foldersFor({ home, steps }: Command): string[] {
    const { files } = this;
    if (steps.length === 0) return upwardFrom(home);
    return (
      upwardFrom(home)
        // The lines of a fence are often alternatives, so the last `cd` is also tried without the earlier ones.
        .flatMap((start) => [files.follow(start, ...steps), files.follow(start, ...steps.slice(-1))])
        .filter((folder): folder is string => folder !== undefined && files.hasFolder(folder))
    );
  }

  /** A workspace is selected by its name, with or without its `@scope/`, or by its folder. */
  private inWorkspace({ invocation: { runner } }: Command, kind: NameKind, selector: string): string[] {
    if (selector === ROOT_WORKSPACE)
      return remember(this.roots, kind, () =>
        this.manifestsOf(kind).filter((path) => runner.commands.isWorkspaceRoot?.(this.files, path)),
      );
    const bySelector = remember(this.workspaces, `${runner.name} ${kind.manifests}`, () => {
      const found = new Map<string, string[]>();
      for (const path of this.manifestsOf(kind)) {
        const name = runner.commands.workspaceName?.(this.files, path);
        for (const key of new Set([parentOf(path), ...(name ? [name, nameOf(name)] : [])]))
          remember(found, key, () => []).push(path);
      }
      return found;
    });
    return bySelector.get(selector.replace(/^\.\/|\/$/g, '')) ?? [];
  }

  private definedAsOther(own: NameKind, name: string, folder: string): Absence['elsewhere'] {
    const isRival = ({ family, noun, manifests }: NameKind) =>
      family === own.family && family !== 'package' && (noun !== own.noun || manifests[0] !== own.manifests[0]);
    for (const kind of NAME_KINDS.filter(isRival)) {
      const manifest = this.manifestIn(kind, folder);
      if (manifest && this.definitionsOf(kind, manifest).listed.has(name)) return { kind, manifest };
    }
    return undefined;
  }
}
