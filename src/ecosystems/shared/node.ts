// What npm, pnpm, yarn and bun have in common: package.json.

import type { State } from '../../repository/state.ts';
import type { PackageManager } from '../ecosystem.ts';
import { readJson, tableAt } from './data.ts';

export const MANIFEST = 'package.json';
/** For a package that is in several, the last one counts. */
const DEPENDENCY_TABLES = ['peerDependencies', 'optionalDependencies', 'devDependencies', 'dependencies'];

export function dependenciesOf(files: State, manifest: string): Record<string, unknown> {
  const data = readJson(files, manifest);
  return Object.assign({}, ...DEPENDENCY_TABLES.map((key) => tableAt(data, key)));
}

/** The name and version in `"packageManager": "pnpm@9.1.0"`. */
export const declaredManager = (files: State, manifest: string): string[] =>
  String(readJson(files, manifest)?.packageManager ?? '').split('@');

export const nodeManager = (name: string, lockfile: string, otherFiles: readonly string[] = []): PackageManager => ({
  manifest: MANIFEST,
  lockfile,
  otherFiles,
  isDeclaredIn: (files, manifest) => declaredManager(files, manifest)[0] === name,
});
