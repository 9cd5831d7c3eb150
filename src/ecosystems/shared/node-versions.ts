import { parseDocument } from 'yaml';
import type { State } from '../../repository/state.ts';
import { isRecord } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import type { Dependency, VersionSupport } from '../version-support.ts';
import { dependenciesIn, readJson, tableAt } from './data.ts';
import { declaredManager, dependenciesOf, MANIFEST } from './node.ts';
import { pinned, readPins, SHARED_PIN_FILES } from './pins.ts';
import { npmRange } from './ranges.ts';

const PNPM_WORKSPACE = 'pnpm-workspace.yaml';
/** A package of this repository, or one whose range is in a catalog. Catalogs are read where they stand. */
const RANGE_IS_ELSEWHERE = /^(?:workspace|link|file|catalog):/;

/** The default catalog and the named ones, which pnpm and bun write alike. */
const catalogsIn = (data: Record<string, unknown> | undefined): Dependency[] =>
  [data?.catalog, ...Object.values(tableAt(data, 'catalogs'))].filter(isRecord).flatMap(dependenciesIn);

function readPnpmCatalogs(files: State, path: string): Dependency[] {
  const text = files.text(path) ?? '';
  if (!text.includes('catalog')) return [];
  try {
    // The failsafe schema keeps `5.10` as text. Checking that keys are unique would take quadratic time.
    const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, logLevel: 'error' });
    if (document.errors.length === 0) return catalogsIn(document.toJS());
  } catch {
    // The notice below covers it.
  }
  files.noteUnchecked(path, 'is not valid YAML', 'versions');
  return [];
}

function readPackage(files: State, manifest: string): Dependency[] {
  const data = readJson(files, manifest);
  const [manager = '', managerVersion = ''] = declaredManager(files, manifest);
  return [
    ...dependenciesIn(dependenciesOf(files, manifest)),
    // A library is developed against one version of a peer, and works with others too.
    ...dependenciesIn(tableAt(data, 'peerDependencies')),
    ...dependenciesIn(tableAt(data, 'engines')),
    ...catalogsIn(data),
    ...catalogsIn(tableAt(data, 'workspaces')),
    ...pinned('node', tableAt(data, 'volta').node),
    // A hash may follow the version: `9.1.0+sha512.…`.
    ...pinned(manager, managerVersion.split(/[+-]/)[0]),
  ].filter(({ range }) => !RANGE_IS_ELSEWHERE.test(range));
}

export const nodeVersions: VersionSupport = {
  manifests: [MANIFEST, PNPM_WORKSPACE, '.nvmrc', '.node-version', ...SHARED_PIN_FILES],
  readDependencies(files, manifest) {
    if (nameOf(manifest) === MANIFEST) return readPackage(files, manifest);
    if (nameOf(manifest) === PNPM_WORKSPACE) return readPnpmCatalogs(files, manifest);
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
