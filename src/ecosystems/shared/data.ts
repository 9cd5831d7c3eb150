// Manifests in JSON, TOML and YAML. One that cannot be parsed gets a notice.
import { parse as parseToml } from 'smol-toml';
import { parseDocument } from 'yaml';
import type { State } from '../../repository/state.ts';
import { isRecord, remember } from '../../util/collections.ts';
import { LIMITS } from '../../util/limits.ts';
import type { Dependency } from '../version-support.ts';

type Table = Record<string, unknown>;

/** Makes a reader that parses each file once. It gives undefined for a file that cannot be read or parsed. */
function readerOf(format: string, parse: (text: string) => unknown) {
  const known = new WeakMap<State, Map<string, Table | undefined>>();
  return (files: State, path: string): Table | undefined => {
    const parsed = remember(known, files, () => new Map<string, Table | undefined>());
    return remember(parsed, path, () => {
      const text = files.text(path);
      if (text === undefined) return undefined;
      try {
        const data = parse(text);
        if (isRecord(data)) return data;
      } catch {
        // The notice below covers it.
      }
      files.noteUnchecked(path, `is not valid ${format}`);
      return undefined;
    });
  };
}

export const readJson = readerOf('JSON', JSON.parse);

/** What JSON5 adds: a string in any quotes, a comment, a bare key, and a comma that ends a list. */
const JSON5_TOKEN = /"(?:[^"\\]|\\.)*"?|'((?:[^'\\]|\\.)*)'?|\/\/[^\n]*|\/\*.*?(?:\*\/|$)|[\w$]+(\s*:)?/gs;

function asJson(token: string, singleQuoted: string | undefined, colon: string | undefined): string {
  if (token.startsWith('/')) return '';
  if (colon) return `"${token.slice(0, -colon.length)}":`;
  const requoted = singleQuoted?.replace(/\\.|"/g, (part) => (part === '"' ? '\\"' : part === "\\'" ? "'" : part));
  return requoted === undefined ? token : `"${requoted}"`;
}

const readJson5 = readerOf('JSON5', (text) =>
  JSON.parse(text.replace(JSON5_TOKEN, asJson).replace(/("(?:[^"\\]|\\.)*"?)|,(?=\s*[\]}])/gs, '$1')),
);

export const readToml = readerOf('TOML', (text) => parseToml(text));

export const readYaml = readerOf('YAML', (text) => {
  const document = parseDocument(text, { merge: true, uniqueKeys: false, logLevel: 'error' });
  return document.errors.length > 0 ? undefined : (document.toJS({ maxAliasCount: LIMITS.yamlAliases }) ?? {});
});

/** For a manifest that may be written in JSON, JSON5 or YAML, as its name tells. */
export const readByExtension = (files: State, path: string): Table | undefined =>
  (path.endsWith('.yaml') ? readYaml : path.endsWith('.json5') ? readJson5 : readJson)(files, path);

/** The strings of a value that may be one string or a list. */
export const stringsIn = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string');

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

/** The dependencies, with `overrides` in the place of those of the same name. */
export function withOverrides(dependencies: readonly Dependency[], overrides: readonly Dependency[]): Dependency[] {
  const names = new Set(overrides.map(({ name }) => name.toLowerCase()));
  return [...dependencies.filter(({ name }) => !names.has(name.toLowerCase())), ...overrides];
}
