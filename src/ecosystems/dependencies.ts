// The major versions that a project's manifests allow.
import { parse as parseToml } from 'smol-toml';
import { isRecord } from '../util/collections.ts';
import { type Manifests, recordAt } from './manifests.ts';

export interface Requirement {
  /** In lower case. */
  name: string;
  range: string;
  manifest: string;
  lowest: number;
  highest: number;
}

/** The lowest and highest major of a range in npm's, Cargo's or Python's syntax. */
export function majorsOf(range: string): { lowest: number; highest: number } | undefined {
  const alternatives = range.split('||').map((part) => {
    const [, operator, major] = /^\s*(\^|~=?|={1,3}|>=?|)\s*v?(\d+)/.exec(part) ?? [];
    const [, orEqual, upper, rest = ''] = /(?:<(=?)| - )\s*(\d+)([\d.]*)/.exec(part) ?? [];
    if (major === undefined) return undefined;
    const isBelowWhole = part.includes('<') && !orEqual && !/[1-9]/.test(rest);
    const highest = upper
      ? Number(upper) - (isBelowWhole ? 1 : 0)
      : operator?.startsWith('>')
        ? Infinity
        : Number(major);
    return { lowest: Number(major), highest };
  });
  if (!alternatives.every((one) => one !== undefined)) return undefined;
  return {
    lowest: Math.min(...alternatives.map((one) => one.lowest)),
    highest: Math.max(...alternatives.map((one) => one.highest)),
  };
}

function tomlOf(manifests: Manifests, path: string): Record<string, unknown> {
  try {
    return parseToml(manifests.text(path) ?? '');
  } catch {
    manifests.noteUnchecked(path, 'is not valid TOML', 'versions');
    return {};
  }
}

const fromTable = (table: Record<string, unknown>) =>
  Object.entries(table).map(([name, value]): [string, unknown] => [name, isRecord(value) ? value.version : value]);

const READERS: Record<string, (manifests: Manifests, path: string) => [name: string, range: unknown][]> = {
  'package.json': (manifests, path) => [
    ...Object.entries(manifests.dependenciesOf(path)),
    ...Object.entries(recordAt(manifests.json(path), 'engines')),
    ...[String(manifests.json(path)?.packageManager).split('@') as [string, string]],
  ],
  'go.mod': (manifests, path) =>
    [...(manifests.text(path) ?? '').matchAll(/^(?:require|\t) ?\S*?([\w.-]+?)(?:[/.]v\d+)? (v\d\S*)[ \t\r]*$/gm)].map(
      ([, name = '', version]) => [name, version],
    ),
  'Cargo.toml': (manifests, path) => {
    const data = tomlOf(manifests, path);
    return [
      recordAt(recordAt(data, 'workspace'), 'dependencies'),
      recordAt(data, 'dependencies'),
      recordAt(data, 'dev-dependencies'),
    ].flatMap(fromTable);
  },
  'pyproject.toml': (manifests, path) => {
    const data = tomlOf(manifests, path);
    const project = recordAt(data, 'project');
    const lists = [
      project.dependencies,
      ...Object.values(recordAt(project, 'optional-dependencies')),
      ...Object.values(recordAt(data, 'dependency-groups')),
    ];
    const listed = lists.flat().map((line): [string, unknown] => {
      const [, name = '', range] = /^([\w.-]+)(?:\[[^\]]*\])?\s*\(?([^;]*)/.exec(String(line)) ?? [];
      return [name, range];
    });
    return [...listed, ...fromTable(recordAt(recordAt(recordAt(data, 'tool'), 'poetry'), 'dependencies'))];
  },
};

/** The requirements in those manifests whose text matches `hints`. */
export function requirementsOf(manifests: Manifests, hints: RegExp): Requirement[] {
  return Object.entries(READERS).flatMap(([fileName, read]) =>
    manifests
      .named(fileName)
      .filter((path) => !/(^|\/)(tests?|__tests__|fixtures|__fixtures__|testdata)\//.test(path))
      .filter((path) => hints.test(manifests.text(path) ?? ''))
      .flatMap((manifest) =>
        read(manifests, manifest).flatMap(([name, range]) => {
          if (typeof range !== 'string' || /^(workspace|link|file):/.test(range)) return [];
          // A range that cannot be read, such as `catalog:`, allows every version.
          return [
            { name: name.toLowerCase(), range, manifest, ...(majorsOf(range) ?? { lowest: 0, highest: Infinity }) },
          ];
        }),
      ),
  );
}
