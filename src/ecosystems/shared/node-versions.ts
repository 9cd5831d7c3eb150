import { parseDocument } from 'yaml';
import type { State } from '../../repository/state.ts';
import { groupBy, isRecord } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import type { Dependency, VersionSupport } from '../version-support.ts';
import { dependenciesIn, readByExtension, tableAt, withOverrides } from './data.ts';
import {
  declaredManagers,
  dependenciesOf,
  enginesIn,
  isBeside,
  MODERN_YARN_SETTINGS,
  PNPM_MANIFESTS,
  PNPM_WORKSPACE,
} from './node.ts';
import { pinned, readPins, SHARED_PIN_FILES } from './pins.ts';
import { npmRange, overlaps } from './ranges.ts';

type Table = Record<string, unknown>;

/** A package of this repository, or one whose range is in a catalog. Catalogs are read where they stand. */
const RANGE_IS_ELSEWHERE = /^(?:workspace|link|file|catalog):/;
const NAME_AND_RANGE = /^((?:@[^/@]+\/)?[^/@>]+)(?:@(.*))?$/;

/** `"old": "npm:react@17"` is also a dependency on react, and pnpm writes a runtime as `runtime:22`. */
function packagesIn(table: Table): Dependency[] {
  return dependenciesIn(table).flatMap(({ name, range }) => {
    const [, real, ownRange = '*'] = (range.startsWith('npm:') && NAME_AND_RANGE.exec(range.slice(4))) || [];
    if (real === name) return { name, range: ownRange };
    if (real)
      return [
        { name, range },
        { name: real, range: ownRange },
      ];
    if (range.startsWith('runtime:')) return { name, range: range.slice('runtime:'.length), isPin: true };
    return RANGE_IS_ELSEWHERE.test(range) ? [] : { name, range };
  });
}

/** The overrides for the project's own copy of a package. Those such as `a>b` and `a/b` are for another package's. */
function overridesIn(table: Table, declared: readonly Dependency[]): Dependency[] {
  const byName = groupBy(declared, ({ name }) => name);
  return Object.entries(table).flatMap(([key, value]) => {
    const [, name = '', selector] = NAME_AND_RANGE.exec(key.replace(/^\*\*\//, '')) ?? [];
    const range = isRecord(value) ? value['.'] : value;
    // `$react` and a patch keep the version.
    if (!name || typeof range !== 'string' || /^(?:\$|patch:)/.test(range)) return [];
    const isSelected = (own: Dependency) =>
      npmRange(selector?.replace(/^npm:/, '') ?? '')?.some((interval) => overlaps(npmRange(own.range) ?? [], interval));
    if (selector !== undefined && !byName.get(name)?.some(isSelected)) return [];
    return packagesIn({ [name]: range }).filter((one) => one.name === name);
  });
}

/** The default catalog and the named ones, which pnpm and bun write alike. */
const catalogsIn = (data: Table | undefined): Dependency[] =>
  [data?.catalog, ...Object.values(tableAt(data, 'catalogs'))].filter(isRecord).flatMap(packagesIn);

function readPnpmWorkspace(files: State, path: string): Dependency[] {
  const text = files.text(path) ?? '';
  if (!/catalog|overrides/.test(text)) return [];
  try {
    // The failsafe schema keeps `5.10` as text. Checking that keys are unique would take quadratic time.
    const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, logLevel: 'error' });
    if (document.errors.length === 0) {
      const data = document.toJS();
      const declared = catalogsIn(data);
      const overrides = overridesIn(tableAt(data, 'overrides'), declared);
      return withOverrides(
        declared,
        overrides.map((one) => ({ ...one, role: 'override' })),
      );
    }
  } catch {
    // The notice below covers it.
  }
  files.noteUnchecked(path, 'is not valid YAML', 'versions');
  return [];
}

/** npm and Yarn 1 install a direct dependency as it is declared, whatever `resolutions` says. */
function obeysResolutions(files: State, manifest: string): boolean {
  const [manager] = declaredManagers(files, manifest);
  if (manager) return manager.name !== 'npm' && !(manager.name === 'yarn' && /^\D*1\b/.test(manager.range));
  const has = (name: string) => isBeside(files, manifest, name);
  return !has('package-lock.json') && (!has('yarn.lock') || has(MODERN_YARN_SETTINGS));
}

function readInstalled(files: State, manifest: string, data: Table | undefined): Dependency[] {
  const declared = [
    ...packagesIn(dependenciesOf(files, manifest)),
    ...catalogsIn(data),
    ...catalogsIn(tableAt(data, 'workspaces')),
  ];
  const [resolutions = [], overrides = [], forPnpm = []] = [['resolutions'], ['overrides'], ['pnpm', 'overrides']].map(
    (keys) => overridesIn(tableAt(data, ...keys), declared),
  );
  // bun obeys `overrides`, npm refuses one that contradicts a dependency, and pnpm and Yarn pass over the field.
  const isForOthers = () =>
    declaredManagers(files, manifest).some(({ name }) => name === 'pnpm' || name === 'yarn') ||
    ['pnpm-lock.yaml', 'yarn.lock'].some((name) => isBeside(files, manifest, name));
  const areResolutionsBinding = resolutions.length > 0 && obeysResolutions(files, manifest);
  return withOverrides(
    [...declared, ...(areResolutionsBinding ? [] : resolutions)],
    [
      ...(areResolutionsBinding ? resolutions : []),
      ...(overrides.length > 0 && isForOthers() ? [] : overrides),
      ...forPnpm,
    ],
  );
}

function readPackage(files: State, manifest: string): Dependency[] {
  const data = readByExtension(files, manifest);
  const forDevelopment = [...enginesIn(tableAt(data, 'devEngines').runtime), ...declaredManagers(files, manifest)];
  return [
    ...readInstalled(files, manifest, data),
    // A library is developed against one version of a peer, and works with others too.
    ...packagesIn(tableAt(data, 'peerDependencies')).map((one): Dependency => ({ ...one, role: 'peer' })),
    ...dependenciesIn(tableAt(data, 'engines')),
    ...Object.entries(tableAt(data, 'volta')).flatMap(([name, version]) => pinned(name, version)),
    ...forDevelopment.map((tool) => ({ ...tool, isPin: true })),
  ];
}

export const nodeVersions: VersionSupport = {
  manifests: [...PNPM_MANIFESTS, PNPM_WORKSPACE, '.nvmrc', '.node-version', ...SHARED_PIN_FILES],
  readDependencies(files, manifest) {
    if (PNPM_MANIFESTS.includes(nameOf(manifest))) return readPackage(files, manifest);
    if (nameOf(manifest) === PNPM_WORKSPACE) return readPnpmWorkspace(files, manifest);
    return readPins(files, manifest, ['node', 'nodejs']);
  },
  readRange: npmRange,
  runtime: 'node',
  minorCountsFor: ['typescript'],
  products: {
    'Tailwind CSS': 'tailwindcss',
    Tailwind: 'tailwindcss',
    'React Native': 'react-native',
    'React Router': 'react-router',
    'React Query': '@tanstack/react-query',
    'TanStack Query': '@tanstack/react-query',
    'Material UI': '@mui/material',
    MUI: '@mui/material',
    Angular: '@angular/core',
    NestJS: '@nestjs/core',
    SvelteKit: '@sveltejs/kit',
    Biome: '@biomejs/biome',
    NodeJS: 'node',
    VueJS: 'vue',
    ReactJS: 'react',
    NextJS: 'next',
  },
};
