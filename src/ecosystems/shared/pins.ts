// The files in which version managers select a runtime.

import type { State } from '../../repository/state.ts';
import { nameOf } from '../../util/paths.ts';
import type { Dependency } from '../version-support.ts';
import { readToml, tableAt } from './data.ts';

const ASDF_FILE = '.tool-versions';
const MISE_FILES = ['mise.toml', '.mise.toml'];
/** These pin the runtimes of any ecosystem. */
export const SHARED_PIN_FILES = [ASDF_FILE, ...MISE_FILES];

/** A file such as `.nvmrc`, which holds versions and does not name the runtime. */
export const isBarePinFile = (path: string): boolean => /^\.(?:nvmrc|\w+-version)$|^rust-toolchain/.test(nameOf(path));

/** A version that is no number, such as `lts/*` or `stable`, pins nothing that can be compared. */
export const pinned = (name: string, version: unknown): Dependency[] =>
  typeof version === 'string' && /^v?\d+(?:\.\d+){0,2}$/.test(version) ? [{ name, range: version, isPin: true }] : [];

/** Reads a bare or a shared pin file. The first of `names` is the runtime's own, and the rest are its other names. */
export function readPins(files: State, path: string, names: readonly [string, ...string[]]): Dependency[] {
  const pinsIn = (versions: unknown[]) => versions.flatMap((version) => pinned(names[0], version));
  if (MISE_FILES.includes(nameOf(path))) {
    const tools = tableAt(readToml(files, path), 'tools');
    return pinsIn(names.flatMap((name) => tableAt(tools, name).version ?? tools[name]));
  }
  const lines = (files.text(path) ?? '').split('\n').map((line) => line.split('#')[0]?.match(/\S+/g) ?? []);
  return pinsIn(lines.filter(([tool = '']) => nameOf(path) !== ASDF_FILE || names.includes(tool)).flat());
}
