// Looks up a command's task and package manager in the manifests of one state of the repository.
import type { CommandSupport, PackageManager, Tasks } from '../../ecosystems/ecosystem.ts';
import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import type { ManifestFiles } from '../../ecosystems/manifest-files.ts';
import { remember } from '../../util/collections.ts';
import { join, lineage, parentOf } from '../../util/paths.ts';
import type { Settled } from '../claim.ts';
import type { ManagerClaim, TaskClaim } from './extract.ts';

export type TaskResolution =
  | Settled
  /** `manifest` is the nearest that was searched, and `defined` holds its tasks. */
  | { status: 'missing'; manifest: string; defined: string[]; searchedOthers: boolean };

export type ManagerResolution =
  | Settled
  /** `evidence` is the file which shows that the project uses `manager`. */
  | { status: 'rival'; manager: string; evidence: string };

const ownFilesOf = ({ lockfile, otherFiles }: PackageManager) => [lockfile, ...otherFiles];

const upwardFrom = (folder: string) => lineage(folder).reverse();

/** In each method, `home` is the folder that the claim's memory file is about. */
export class CommandResolver {
  private readonly tasks = new Map<CommandSupport, Map<string, Tasks>>();

  constructor(private readonly files: ManifestFiles) {}

  resolveTask(claim: TaskClaim, home: string): TaskResolution {
    const { runner, mayBeBinary } = claim.invocation;
    const name = claim.task.text;
    const tasksOf = (manifest: string) => this.tasksOf(runner.commands, manifest);
    const manifests = this.manifestsFor(claim, home);
    const [nearest] = manifests;
    if (!nearest) return { status: 'unknown', reason: 'no manifest was found where it runs' };
    if (manifests.some((path) => tasksOf(path).defines(name)))
      return { status: 'found', reason: 'a manifest defines it' };
    const incomplete = manifests.find((path) => !tasksOf(path).isComplete);
    if (incomplete) {
      const { whyIncomplete } = tasksOf(incomplete);
      if (whyIncomplete) this.files.noteUnchecked(incomplete, whyIncomplete, 'commands');
      return { status: 'unknown', reason: 'a manifest that may define it cannot be read in full' };
    }
    if (mayBeBinary && manifests.some((path) => tasksOf(path).hasDependency?.(name)))
      return { status: 'found', reason: 'it is the name of a dependency' };
    return {
      status: 'missing',
      manifest: nearest,
      defined: tasksOf(nearest).names,
      searchedOthers: manifests.length > 1,
    };
  }

  resolveManager({ invocation: { runner }, followsCd }: ManagerClaim, home: string): ManagerResolution {
    const own = runner.packageManager;
    const inUse = ECOSYSTEMS.flatMap(({ name, packageManager }) =>
      packageManager && packageManager.manifest === own?.manifest
        ? this.evidenceFor(packageManager, home).map((evidence) => ({ manager: name, evidence }))
        : [],
    );
    const [first] = inUse;
    if (!own || !first) return { status: 'unknown', reason: 'nothing shows which package manager the project uses' };
    if (inUse.some(({ manager }) => manager === runner.name))
      return { status: 'found', reason: 'the project uses this package manager' };
    if (ownFilesOf(own).some((name) => this.files.named(name).length > 0))
      return { status: 'found', reason: 'another folder of the project uses this package manager' };
    if (followsCd)
      return { status: 'unknown', reason: 'it runs in another folder, which may use this package manager' };
    return { status: 'rival', ...first };
  }

  /** The files in and above `home` which show that a package manager is used. */
  private evidenceFor(manager: PackageManager, home: string): string[] {
    const { files } = this;
    return upwardFrom(home).flatMap((folder) => [
      ...ownFilesOf(manager)
        .map((name) => join(folder, name))
        .filter((path) => files.hasFile(path)),
      ...[join(folder, manager.manifest)].filter((path) => manager.isDeclaredIn(files, path)),
    ]);
  }

  /** The manifests that may define a task, the nearest first. None if the command runs in an unknown place. */
  private manifestsFor({ invocation, workingFolder }: TaskClaim, home: string): string[] {
    const { files } = this;
    const { commands } = invocation.runner;
    const all = commands.manifests.flatMap((name) => files.named(name));
    if (invocation.workspace) return this.inWorkspace(commands, all, invocation.workspace);
    const manifestIn = (folder: string) =>
      commands.manifests.map((name) => join(folder, name)).find((path) => files.hasFile(path)) ?? [];
    const { steps, isCertain } = workingFolder;
    if (steps.length === 0) return [...new Set([...upwardFrom(home).flatMap(manifestIn), ...all])];
    const found = upwardFrom(home)
      // The lines of a fence are often alternatives, so the last `cd` is also tried without the earlier ones.
      .flatMap((start) => [files.follow(start, ...steps), files.follow(start, ...steps.slice(-1))])
      .flatMap((folder) => {
        if (folder === undefined || !files.hasFolder(folder)) return [];
        return (commands.searchesUpward ? upwardFrom(folder) : [folder]).flatMap(manifestIn).slice(0, 1);
      });
    return [...new Set(isCertain || found.length === 0 ? found : [...found, ...all])];
  }

  /** A workspace is selected by its name, with or without its `@scope/`, or by its folder. A pattern may select any. */
  private inWorkspace(commands: CommandSupport, manifests: string[], selector: string): string[] {
    if (!/^[@\w./-]+$/.test(selector) || selector.includes('...')) return manifests;
    const wanted = selector.replace(/^\.\/|\/$/g, '');
    const hasWantedName = (name: string | undefined) => name !== undefined && `/${name}`.endsWith(`/${wanted}`);
    return manifests.filter(
      (path) => hasWantedName(commands.workspaceName?.(this.files, path)) || parentOf(path) === wanted,
    );
  }

  private tasksOf(commands: CommandSupport, manifest: string): Tasks {
    const byManifest = remember(this.tasks, commands, () => new Map<string, Tasks>());
    return remember(byManifest, manifest, () => commands.readTasks(this.files, manifest));
  }
}
