import type { Ecosystem } from '../ecosystem.ts';
import { dependenciesIn, readToml, tableAt } from '../shared/data.ts';
import { majorsOf } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

/** Takes `Django` and `>=5.0` from `Django[argon2]>=5.0; python_version > "3.9"`. */
const REQUIREMENT = /^([\w.-]+)(?:\[[^\]]*\])?\s*\(?([^;]*)/;

function readRequirement(line: unknown): Dependency[] {
  const [, name, range = ''] = (typeof line === 'string' && REQUIREMENT.exec(line)) || [];
  return name ? [{ name, range }] : [];
}

export const python: Ecosystem = {
  name: 'Python',
  versions: {
    manifests: ['pyproject.toml'],
    readDependencies(files, manifest) {
      const data = readToml(files, manifest);
      const lists = [
        tableAt(data, 'project').dependencies,
        ...Object.values(tableAt(data, 'project', 'optional-dependencies')),
        ...Object.values(tableAt(data, 'dependency-groups')),
      ];
      return [
        ...lists.flat().flatMap(readRequirement),
        ...dependenciesIn(tableAt(data, 'tool', 'poetry', 'dependencies')),
      ];
    },
    readRange: majorsOf,
  },
};
