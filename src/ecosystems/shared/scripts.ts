// For package managers that also run the scripts of a JSON manifest.
import type { Call, Tasks } from '../ecosystem.ts';
import type { ManifestFiles } from '../manifest-files.ts';
import { type Arguments, callOf, wordsOf } from './command-line.ts';
import { readJson, tableAt } from './data.ts';

const COMMON_BUILT_INS = `add audit bin cache config create dedupe dlx exec help i info init install link list login logout ls
  outdated pack patch patch-commit publish rebuild remove rm uninstall unlink up update upgrade version view whoami why`;

/** A tool's own subcommands, with those that most package managers have. */
export const builtInsWith = (own: string): Set<string> => new Set(wordsOf(`${COMMON_BUILT_INS} ${own}`));

export const isExplicitRun = ({ operands: [first] }: Arguments): boolean =>
  first?.text === 'run' || first?.text === 'run-script';

/** Reads `run NAME`, and a bare `NAME` that is no built-in, which runs a script or the binary of a dependency. */
export function scriptCall(args: Arguments, builtIns: ReadonlySet<string>): Call {
  const [first, second] = args.operands;
  if (isExplicitRun(args)) return callOf(args, [second]);
  return builtIns.has(first?.text ?? '') ? callOf(args, []) : { ...callOf(args, [first]), mayBeBinary: true };
}

/** The keys of `scripts`, and any `aliases`. */
export function readScripts(files: ManifestFiles, manifest: string, aliases: readonly string[] = []): Tasks {
  const data = readJson(files, manifest);
  const names = [...Object.keys(tableAt(data, 'scripts')), ...aliases];
  return { names, isComplete: data !== undefined, defines: (name) => names.includes(name) };
}

export function packageName(files: ManifestFiles, manifest: string): string | undefined {
  const name = readJson(files, manifest)?.name;
  return typeof name === 'string' ? name : undefined;
}
