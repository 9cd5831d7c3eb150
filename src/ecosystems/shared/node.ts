// What npm, pnpm, yarn and bun have in common: package.json.
import type { CommandSupport, PackageManager } from '../ecosystem.ts';
import type { ManifestFiles } from '../manifest-files.ts';
import type { Arguments } from './command-line.ts';
import { readJson, tableAt } from './data.ts';
import { packageName, readScripts } from './scripts.ts';

export const MANIFEST = 'package.json';
/** For a package that is in several, the last one counts. */
const DEPENDENCY_TABLES = ['peerDependencies', 'optionalDependencies', 'devDependencies', 'dependencies'];

export function dependenciesOf(files: ManifestFiles, manifest: string): Record<string, unknown> {
  const data = readJson(files, manifest);
  return Object.assign({}, ...DEPENDENCY_TABLES.map((key) => tableAt(data, key)));
}

/** The name and version in `"packageManager": "pnpm@9.1.0"`. */
export const declaredManager = (files: ManifestFiles, manifest: string): string[] =>
  String(readJson(files, manifest)?.packageManager ?? '').split('@');

/** `install` without a package, which installs all that the project needs. */
export const installsProject = ({ operands: [first, second] }: Arguments): boolean =>
  /^(?:i|install|ci)$/.test(first?.text ?? '') && !second;

export const addsDependency = ({ operands: [first] }: Arguments): boolean => first?.text === 'add';

export const nodeCommands = (program: string, readCall: CommandSupport['readCall']): CommandSupport => ({
  programs: [program],
  manifests: [MANIFEST],
  searchesUpward: true,
  taskNoun: 'script',
  readCall,
  readTasks: (files, manifest) => ({
    ...readScripts(files, manifest),
    hasDependency: (name) => name in dependenciesOf(files, manifest),
  }),
  workspaceName: packageName,
});

export const nodeManager = (name: string, lockfile: string, otherFiles: readonly string[] = []): PackageManager => ({
  manifest: MANIFEST,
  lockfile,
  otherFiles,
  isDeclaredIn: (files, manifest) => declaredManager(files, manifest)[0] === name,
});
