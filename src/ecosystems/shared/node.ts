// What npm, pnpm, yarn and bun have in common: package.json.

import type { State } from '../../repository/state.ts';
import { isRecord } from '../../util/collections.ts';
import { join, lineage, parentOf } from '../../util/paths.ts';
import type { PackageManager } from '../ecosystem.ts';
import type { Dependency } from '../version-support.ts';
import { readByExtension, tableAt } from './data.ts';
import { npmRange, type Range } from './ranges.ts';

export const MANIFEST = 'package.json';
export const PNPM_MANIFESTS = [MANIFEST, 'package.json5', 'package.yaml'];
export const PNPM_WORKSPACE = 'pnpm-workspace.yaml';
/** Only Yarn 2 and later has this file. */
export const MODERN_YARN_SETTINGS = '.yarnrc.yml';
/** For a package that is in several, the last one counts. */
const DEPENDENCY_TABLES = ['peerDependencies', 'optionalDependencies', 'devDependencies', 'dependencies'];

export const isBeside = (files: State, manifest: string, name: string): boolean =>
  files.hasFile(join(parentOf(manifest), name));

export function dependenciesOf(files: State, manifest: string): Record<string, unknown> {
  const data = readByExtension(files, manifest);
  return Object.assign({}, ...DEPENDENCY_TABLES.map((key) => tableAt(data, key)));
}

/** Reads `{ "name": "node", "version": "^22" }`, or a list of such alternatives. */
export const enginesIn = (value: unknown): Dependency[] =>
  [value]
    .flat()
    .filter(isRecord)
    .flatMap(({ name, version = '*' }) =>
      typeof name === 'string' && typeof version === 'string' ? { name, range: version } : [],
    );

/** The package managers that `packageManager` names, or else `devEngines`. */
export function declaredManagers(files: State, manifest: string): Dependency[] {
  const data = readByExtension(files, manifest);
  if (typeof data?.packageManager !== 'string') return enginesIn(tableAt(data, 'devEngines').packageManager);
  // A hash may follow the version: `pnpm@9.1.0+sha512.…`.
  const [name = '', version = '*'] = data.packageManager.split('@');
  return [{ name, range: version.split(/[+-]/)[0] ?? '' }];
}

/** The releases of a tool that this manifest asks for, or the nearest above it that asks for any. */
export function declaredReleases(files: State, manifest: string, tool: string): Range | undefined {
  const declared = lineage(parentOf(manifest))
    .flatMap((folder) => PNPM_MANIFESTS.map((name) => join(folder, name)))
    .filter((path) => files.hasFile(path))
    .flatMap((path) => declaredManagers(files, path))
    .findLast(({ name }) => name === tool);
  return declared && npmRange(declared.range);
}

export const nodeManager = (name: string, lockfile: string, otherFiles: readonly string[] = []): PackageManager => ({
  manifest: MANIFEST,
  lockfile,
  otherFiles,
  isDeclaredIn: (files, manifest) => declaredManagers(files, manifest).some((one) => one.name === name),
});
