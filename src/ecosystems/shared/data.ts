// Manifests in JSON and TOML. One that cannot be parsed gets a notice.
import { parse as parseToml } from 'smol-toml';
import { isRecord, remember } from '../../util/collections.ts';
import type { ManifestFiles } from '../manifest-files.ts';
import type { Dependency } from '../version-support.ts';

type Table = Record<string, unknown>;

const parsedJson = new WeakMap<ManifestFiles, Map<string, Table | undefined>>();

export function readJson(files: ManifestFiles, path: string): Table | undefined {
  const parsed = remember(parsedJson, files, () => new Map<string, Table | undefined>());
  return remember(parsed, path, () => {
    const text = files.text(path);
    if (text === undefined) return undefined;
    try {
      const data: unknown = JSON.parse(text);
      if (isRecord(data)) return data;
    } catch {
      // The notice below covers it.
    }
    files.noteUnchecked(path, 'is not valid JSON');
    return undefined;
  });
}

export function readToml(files: ManifestFiles, path: string): Table | undefined {
  try {
    return parseToml(files.text(path) ?? '');
  } catch {
    files.noteUnchecked(path, 'is not valid TOML', 'versions');
    return undefined;
  }
}

/** The table that the keys lead to, or an empty one. */
export function tableAt(data: Table | undefined, ...keys: string[]): Table {
  const value = keys.reduce<unknown>((outer, key) => (isRecord(outer) ? outer[key] : undefined), data);
  return isRecord(value) ? value : {};
}

/** Reads the entries `name = "1.2"` and `name = { version = "1.2" }`. */
export const dependenciesIn = (table: Table): Dependency[] =>
  Object.entries(table).flatMap(([name, value]) => {
    const range = isRecord(value) ? value.version : value;
    return typeof range === 'string' ? { name, range } : [];
  });
