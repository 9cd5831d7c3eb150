// The files in which version managers select a runtime.

import type { State } from '../../repository/state.ts';
import { isRecord } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import type { Dependency } from '../version-support.ts';
import { wordsOf } from './command-line.ts';
import { readToml, tableAt } from './data.ts';
import { SHARED_MISE_FILES } from './mise-files.ts';

const ASDF_FILE = '.tool-versions';
/** These pin the runtimes of any ecosystem. */
export const SHARED_PIN_FILES = [ASDF_FILE, ...SHARED_MISE_FILES];

/** A file such as `.nvmrc`, which holds versions and does not name the runtime. */
export const isBarePinFile = (path: string): boolean => /^\.(?:nvmrc|\w+-version)$|^rust-toolchain/.test(nameOf(path));

/** A version that is no number, such as `lts/*` or `stable`, pins nothing that can be compared. */
export const pinned = (name: string, version: unknown): Dependency[] =>
  typeof version === 'string' && /^v?\d+(?:\.\d+){0,2}$/.test(version) ? [{ name, range: version, isPin: true }] : [];

/** The versions that a pin file gives for a tool. The version managers all take several. */
function versionsIn(files: State, path: string, names: readonly string[]): unknown[] {
  if (path.endsWith('.toml')) {
    const tools = tableAt(readToml(files, path), 'tools');
    return names
      .flatMap((name) => tools[name] ?? tools[`core:${name}`] ?? [])
      .map((entry) => (isRecord(entry) ? (entry.version ?? entry.prefix) : entry))
      .flatMap((version) => (typeof version === 'string' ? wordsOf(version.replaceAll('prefix:', '')) : [version]));
  }
  const lines = (files.text(path) ?? '').split('\n').map((line) => wordsOf(line.split('#')[0] ?? ''));
  if (nameOf(path) !== ASDF_FILE) return lines.flat().filter((word) => !word.includes('='));
  return lines.flatMap(([tool = '', ...versions]) => (names.includes(tool) ? versions : []));
}

/** Reads a bare or a shared pin file. The first of `names` is the runtime's own, and the rest are its other names. */
export function readPins(files: State, path: string, names: readonly [string, ...string[]]): Dependency[] {
  const versions = versionsIn(files, path, names).filter((version) => version !== 'system');
  const pins = versions.flatMap((version) => pinned(names[0], version));
  // Beside `lts` or `latest`, a number rules no other version out.
  return pins.length === versions.length ? pins : [];
}
