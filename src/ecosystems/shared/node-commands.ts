// The scripts and workspaces of package.json, as npm, pnpm, yarn and bun find them.

import type { State } from '../../repository/state.ts';
import { once } from '../../util/collections.ts';
import { join, lineage, parentOf } from '../../util/paths.ts';
import type { Call, NameKind, UsedName, Word } from '../ecosystem.ts';
import { type Arguments, namesOf, partOf } from './command-line.ts';
import { readJson } from './data.ts';
import { UNREADABLE, withoutBodies } from './definitions.ts';
import { declaredManager, dependenciesOf, MANIFEST } from './node.ts';
import { packageName, readScripts, SCRIPT_LIKE } from './scripts.ts';

export const SCRIPTS: NameKind = {
  noun: 'script',
  family: 'task',
  manifests: [MANIFEST],
  reach: 'upward',
  // `run env` prints the environment if there is no such script.
  read: (files, manifest) => readScripts(files, manifest, () => ({ accepts: (name) => name === 'env' })),
};

const isScriptLike = (name: string) => (SCRIPT_LIKE.test(name) || name.includes(':')) && !name.includes('.');

/** For the commands that run the binary of a dependency, or a file, if there is no such script. */
export const SCRIPTS_OR_BINARIES: NameKind = {
  ...SCRIPTS,
  read: (files, manifest) =>
    readScripts(files, manifest, (scripts) => {
      const dependencies = once(() => new Set(Object.keys(dependenciesOf(files, manifest))));
      // Binaries are not installed here. `@playwright/test` suggests `playwright`, and a script may start with `tsc`.
      const likelyBinaries = once(
        () =>
          new Set([
            ...[...dependencies()].flatMap((name) => name.replace(/-cli$/, '').split(/[@/]/)),
            ...[...scripts.values()].flatMap((body) => body.split(/[;&|]/).map((part) => part.trim().split(' ')[0])),
          ]),
      );
      return {
        accepts: (name) => dependencies().has(name) || (!isScriptLike(name) && likelyBinaries().has(name)),
        doubt: (name) =>
          isScriptLike(name) ? undefined : { reason: 'it may be a file, or the binary of a dependency' },
      };
    }),
};

/** `otherNames` gives what else selects the package of this name in this folder. */
export const workspacesWith = (otherNames: (name: string, folder: string) => string[] = () => []): NameKind => ({
  noun: 'workspace',
  family: 'package',
  manifests: [MANIFEST],
  reach: 'repository',
  read(files, manifest) {
    if (!readJson(files, manifest)) return UNREADABLE;
    const [name, folder] = [packageName(files, manifest), parentOf(manifest)];
    // Some tools name a package without a name after its folder.
    const others = name ? otherNames(name, folder) : folder.split('/').slice(-1);
    return { listed: name ? new Map([[name, folder]]) : withoutBodies([]), accepts: (one) => others.includes(one) };
  },
});

/** The packages that filters such as `web...` and `...^web` name. Patterns, paths and exclusions name none. */
export const filteredNames = (kind: NameKind, selectors: readonly Word[]): UsedName[] =>
  selectors.flatMap((word) => {
    const start = /^(?:\.\.\.\^?)?/.exec(word.text)?.[0].length ?? 0;
    return namesOf(kind, [partOf(word, start, word.text.replace(/\^?\.\.\.$/, '').length - start)]);
  });

/** `install` without a package, which installs all that the project needs. */
export const installsProject = ({ operands: [first, second] }: Arguments): boolean =>
  /^(?:i|install|ci)$/.test(first?.text ?? '') && !second;

export const changesDependencies = (args: Arguments): boolean =>
  installsProject(args) || args.operands[0]?.text === 'add';

/** Adds what every package manager asks for: the workspaces that it selects, and a manifest to install from. */
export const nodeCall = (call: Call, args: Arguments, workspaces: NameKind): Call => ({
  ...call,
  names: [...filteredNames(workspaces, args.selectors), ...call.names],
  requiresManifest: installsProject(args) ? SCRIPTS : undefined,
});

/** The major version of a tool that `packageManager` names, in this manifest or in the nearest above it that does. */
export function declaredMajor(files: State, manifest: string, tool: string): number | undefined {
  const declared = lineage(parentOf(manifest))
    .map((folder) => declaredManager(files, join(folder, MANIFEST)))
    .findLast(([name]) => name === tool);
  return Number.parseInt(declared?.[1] ?? '', 10) || undefined;
}
