import type { Ecosystem } from '../ecosystem.ts';
import { dependenciesIn, readToml, tableAt } from '../shared/data.ts';
import { majorsOf } from '../shared/ranges.ts';

export const cargo: Ecosystem = {
  name: 'Cargo',
  versions: {
    manifests: ['Cargo.toml'],
    readDependencies(files, manifest) {
      const data = readToml(files, manifest);
      return [
        tableAt(data, 'workspace', 'dependencies'),
        tableAt(data, 'dependencies'),
        tableAt(data, 'dev-dependencies'),
      ].flatMap(dependenciesIn);
    },
    readRange: majorsOf,
  },
};
