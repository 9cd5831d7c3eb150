// The scripts and workspaces of package.json, as npm, pnpm, yarn and bun find them.

import type { State } from '../../repository/state.ts';
import { once } from '../../util/collections.ts';
import { nameOf, parentOf } from '../../util/paths.ts';
import type { Call, NameKind, UsedName, Word } from '../ecosystem.ts';
import { type Arguments, namesOf, partOf } from './command-line.ts';
import { readByExtension } from './data.ts';
import { MAY_BE_COMMAND, UNREADABLE, withoutBodies } from './definitions.ts';
import { dependenciesOf, isBeside, MANIFEST, PNPM_WORKSPACE } from './node.ts';
import { packageName, readScripts, SCRIPT_LIKE } from './scripts.ts';

interface ScriptRules extends Partial<Omit<NameKind, 'read'>> {
  /** Whether the tool has a meaning for this name although there is no such script. */
  fallsBack?(files: State, manifest: string, name: string): boolean;
  /** If there is no such script, the tool runs the binary of a dependency, or a file. */
  runsBinaries?: boolean;
  /** Whether the name may be a command of the tool, in some release or through a plugin. */
  mayBeCommand?(files: State, name: string): boolean;
}

const isScriptLike = (name: string) => (SCRIPT_LIKE.test(name) || name.includes(':')) && !name.includes('.');

/** Binaries are not installed here. `@playwright/test` suggests `playwright`, and a script may start with `tsc`. */
function binaryTest(files: State, manifest: string, scripts: ReadonlyMap<string, string>) {
  const dependencies = once(() => new Set(Object.keys(dependenciesOf(files, manifest))));
  const likely = once(
    () =>
      new Set([
        ...[...dependencies()].flatMap((name) => name.replace(/-cli$/, '').split(/[@/]/)),
        ...[...scripts.values()].flatMap((body) => body.split(/[;&|]/).map((part) => part.trim().split(' ')[0])),
      ]),
  );
  return (name: string) => dependencies().has(name) || (!isScriptLike(name) && likely().has(name));
}

export const scriptsWith = ({ fallsBack, runsBinaries, mayBeCommand, ...rest }: ScriptRules): NameKind => ({
  noun: 'script',
  family: 'task',
  manifests: [MANIFEST],
  reach: 'upward',
  read: (files, manifest) =>
    readScripts(files, manifest, (scripts) => {
      const isBinary = runsBinaries ? binaryTest(files, manifest, scripts) : undefined;
      return {
        accepts: (name) => !!(fallsBack?.(files, manifest, name) || isBinary?.(name)),
        doubt(name) {
          if (mayBeCommand?.(files, name)) return MAY_BE_COMMAND;
          return isBinary && !isScriptLike(name)
            ? { reason: 'it may be a file, or the binary of a dependency' }
            : undefined;
        },
      };
    }),
  ...rest,
});

/** Without a script, `start` runs server.js. */
export const startsServer = (files: State, manifest: string, name: string): boolean =>
  name === 'start' && isBeside(files, manifest, 'server.js');

export const TEST_SHORTCUTS = new Map(['t', 'tst'].map((command) => [command, 'test']));

export const isWorkspaceRoot = (files: State, manifest: string): boolean =>
  parentOf(manifest) === '' ||
  [PNPM_WORKSPACE, 'yarn.lock'].some((name) => isBeside(files, manifest, name)) ||
  !!readByExtension(files, manifest)?.workspaces;

interface WorkspaceRules extends Partial<Omit<NameKind, 'read'>> {
  isScopeOptional?: boolean;
}

export const workspacesWith = ({ isScopeOptional, ...rest }: WorkspaceRules = {}): NameKind => ({
  noun: 'workspace',
  family: 'package',
  manifests: [MANIFEST],
  reach: 'repository',
  read(files, manifest) {
    if (!readByExtension(files, manifest)) return UNREADABLE;
    const [name, folder] = [packageName(files, manifest), parentOf(manifest)];
    // Some tools name a package without a name after its folder.
    const other = name ? isScopeOptional && nameOf(name) : nameOf(folder);
    return { listed: name ? new Map([[name, folder]]) : withoutBodies([]), accepts: (one) => one === other };
  },
  ...rest,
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

/** Whether the command surely asks for a script or a binary, and so for what this tool has installed. */
export const runsScript = ({ names, withoutRun }: Call): boolean => names.length > 0 && !withoutRun;

/** Adds what every package manager asks for: the workspaces that it selects, and a manifest to install from. */
export const nodeCall = (call: Call, args: Arguments, scripts: NameKind, workspaces: NameKind): Call => ({
  ...call,
  names: [...filteredNames(workspaces, args.selectors), ...call.names],
  requiresManifest: installsProject(args) ? scripts : undefined,
});
