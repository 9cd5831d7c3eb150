import type { VersionSupport } from '../version-support.ts';
import { readJson, tableAt } from './data.ts';
import { declaredManager, dependenciesOf, MANIFEST } from './node.ts';
import { majorsOf } from './ranges.ts';

const LOCAL_PACKAGE = /^(?:workspace|link|file):/;

export const nodeVersions: VersionSupport = {
  manifests: [MANIFEST],
  readDependencies(files, manifest) {
    const [manager = '', managerVersion] = declaredManager(files, manifest);
    const entries: [name: string, range: unknown][] = [
      ...Object.entries(dependenciesOf(files, manifest)),
      ...Object.entries(tableAt(readJson(files, manifest), 'engines')),
      [manager, managerVersion],
    ];
    return entries.flatMap(([name, range]) =>
      typeof range === 'string' && !LOCAL_PACKAGE.test(range) ? { name, range } : [],
    );
  },
  readRange: majorsOf,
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
    NextJS: 'next',
  },
};
