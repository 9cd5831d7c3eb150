// Looks up the names and the package manager of a command in the manifests of one state of the repository.
import type { Definitions, Doubt, NameKind, PackageManager } from '../../ecosystems/ecosystem.ts';
import { NAME_KINDS } from '../../ecosystems/invocations.ts';
import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import type { ManifestFiles } from '../../ecosystems/manifest-files.ts';
import { remember } from '../../util/collections.ts';
import { join, lineage, nameOf, parentOf } from '../../util/paths.ts';
import type { Settled } from '../claim.ts';
import type { ManagerClaim, ManifestClaim, NameClaim } from './extract.ts';

/** No manifest defines the name. */
export interface Absence {
  status: 'absent';
  /** Those that were searched, the nearest first. There may be none. */
  manifests: string[];
  /** The first reason why the command may work all the same. */
  doubt?: Doubt & { manifest: string };
  /** The name is defined as something else, such as a recipe in place of a script. */
  elsewhere?: { kind: NameKind; manifest: string };
}

export type ManagerResolution =
  | Settled
  /** `evidence` is the file which shows that the project uses `manager`. */
  | { status: 'rival'; manager: string; evidence: string };

const ownFilesOf = ({ lockfile, otherFiles }: PackageManager) => [lockfile, ...otherFiles];

const upwardFrom = (folder: string) => lineage(folder).reverse();

const FOUND: Settled = { status: 'found', reason: 'a manifest defines it' };

export class CommandResolver {
  private readonly definitions = new Map<NameKind, Map<string, Definitions>>();
  /** The files that were read for the kinds that follow includes. */
  readonly included = new Set<string>();

  private readonly recordingFiles: ManifestFiles;

  constructor(readonly files: ManifestFiles) {
    this.recordingFiles = {
      ...files,
      text: (path) => {
        this.included.add(path);
        return files.text(path);
      },
    };
  }

  resolveName(claim: NameClaim): Settled | Absence {
    const { nameKind, invocation } = claim;
    const name = claim.name.text;
    const manifests = this.manifestsFor(claim);
    if (manifests.length === 0 && this.foldersFor(claim).length === 0)
      return { status: 'unknown', reason: 'the folder that it runs in was not found' };
    if (manifests.length === 0 && nameKind.reach !== 'repository' && invocation.workspaces?.length)
      return { status: 'unknown', reason: 'the workspace that it runs in was not found' };
    const defines = (path: string) => {
      const { listed, accepts } = this.definitionsOf(nameKind, path);
      return listed.has(name) || accepts?.(name);
    };
    // A package is usually in a folder of its name, so the other manifests need not be parsed.
    const isNamesake = (path: string) => path.includes('/') && name.endsWith(nameOf(parentOf(path)));
    if ((nameKind.reach === 'repository' && manifests.filter(isNamesake).some(defines)) || manifests.some(defines))
      return FOUND;
    const doubts = manifests.flatMap((manifest) => {
      const doubt = this.definitionsOf(nameKind, manifest).doubt?.(name);
      return doubt ? { ...doubt, manifest } : [];
    });
    const doubt = doubts.find(({ unseen }) => unseen) ?? doubts[0];
    return { status: 'absent', manifests, doubt, elsewhere: this.definedAsOther(claim, manifests[0]) };
  }

  /** The manifest whose task the tool passes over for its own command, if there is one. */
  resolveBuiltIn(claim: NameClaim): string | undefined {
    const { runner, workspaces } = claim.invocation;
    const name = claim.name.text;
    const [nearest] = workspaces?.length ? [] : this.manifestsFor(claim);
    const hasTask = nearest !== undefined && this.definitionsOf(claim.nameKind, nearest).listed.has(name);
    return hasTask && runner.commands.hidesTask?.(this.files, nearest, name) ? nearest : undefined;
  }

  resolveManager({ invocation: { runner }, followsCd, home }: ManagerClaim): ManagerResolution {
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

  /** The manifests that may serve a command, the nearest first. None if it runs in an unknown place. */
  manifestsFor(claim: ManifestClaim): string[] {
    const { files } = this;
    const { nameKind, invocation, workingFolder, home } = claim;
    const { steps, isCertain } = workingFolder;
    const all = nameKind.manifests.flatMap((name) => files.named(name));
    const folders = this.foldersFor(claim);
    if (nameKind.reach === 'repository') return folders.length > 0 ? all : [];
    if (invocation.workspaces?.length)
      return [...new Set(invocation.workspaces.flatMap((selector) => this.inWorkspace(claim, all, selector)))];
    const manifestIn = (folder: string) =>
      nameKind.manifests.map((name) => join(folder, name)).find((path) => files.hasFile(path)) ?? [];
    if (steps.length === 0) return [...new Set([...upwardFrom(home).flatMap(manifestIn), ...all])];
    const found = folders.flatMap((folder) =>
      (nameKind.reach === 'upward' ? upwardFrom(folder) : [folder]).flatMap(manifestIn).slice(0, 1),
    );
    return [...new Set(isCertain || found.length === 0 ? found : [...found, ...all])];
  }

  /** Where a manifest would serve a command, whether or not one is there. */
  placesFor(claim: ManifestClaim): string[] {
    const { manifests, reach } = claim.nameKind;
    const folders = this.foldersFor(claim).flatMap((folder) => (reach === 'folder' ? folder : upwardFrom(folder)));
    return [...new Set(folders)].flatMap((folder) => manifests.map((name) => join(folder, name)));
  }

  definitionsOf(kind: NameKind, manifest: string): Definitions {
    const byManifest = remember(this.definitions, kind, () => new Map<string, Definitions>());
    const files = kind.followsIncludes ? this.recordingFiles : this.files;
    return remember(byManifest, manifest, () => kind.read(files, manifest));
  }

  /** The existing folders that a command may run in. */
  private foldersFor({ home, workingFolder: { steps } }: ManifestClaim): string[] {
    const { files } = this;
    if (steps.length === 0) return upwardFrom(home);
    return (
      upwardFrom(home)
        // The lines of a fence are often alternatives, so the last `cd` is also tried without the earlier ones.
        .flatMap((start) => [files.follow(start, ...steps), files.follow(start, ...steps.slice(-1))])
        .filter((folder): folder is string => folder !== undefined && files.hasFolder(folder))
    );
  }

  /** A workspace is selected by its name, with or without its `@scope/`, or by its folder. A pattern may select any. */
  private inWorkspace({ invocation }: ManifestClaim, manifests: string[], selector: string): string[] {
    if (!/^[@\w./-]+$/.test(selector) || selector.includes('...')) return manifests;
    const wanted = selector.replace(/^\.\/|\/$/g, '');
    const hasWantedName = (name: string | undefined) => name !== undefined && `/${name}`.endsWith(`/${wanted}`);
    return manifests.filter(
      (path) =>
        hasWantedName(invocation.runner.commands.workspaceName?.(this.files, path)) || parentOf(path) === wanted,
    );
  }

  private definedAsOther({ name, nameKind: own, home }: NameClaim, nearest: string | undefined): Absence['elsewhere'] {
    const folder = nearest === undefined ? home : parentOf(nearest);
    const isRival = ({ family, noun, manifests }: NameKind) =>
      family === own.family && family !== 'package' && (noun !== own.noun || manifests[0] !== own.manifests[0]);
    for (const kind of NAME_KINDS.filter(isRival)) {
      const manifest = kind.manifests.map((one) => join(folder, one)).find((path) => this.files.hasFile(path));
      if (manifest && this.definitionsOf(kind, manifest).listed.has(name.text)) return { kind, manifest };
    }
    return undefined;
  }
}
