import type { State } from '../../repository/state.ts';
import { isRecord } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { dependenciesIn, readToml, tableAt } from '../shared/data.ts';
import { readPins, SHARED_PIN_FILES } from '../shared/pins.ts';
import { pythonRange } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

const REQUIREMENTS_FILES = ['requirements.txt', 'requirements-dev.txt'];
/** Takes `Django` and `>=5.0` from `Django[argon2]>=5.0; python_version > "3.9"`. */
const REQUIREMENT = /^(\w[\w.-]*)\s*(?:\[[^\]]*\])?\s*\(?([^;#)\\]*)/;

function readRequirement(line: unknown): Dependency[] {
  const [, name, range = ''] = (typeof line === 'string' && REQUIREMENT.exec(line)) || [];
  return name ? [{ name, range: range.trim() }] : [];
}

/** Poetry also takes a list of constraints for one package, each for another platform. */
const poetryDependencies = (table: Record<string, unknown>): Dependency[] =>
  Object.entries(table).flatMap(([name, value]) => [value].flat().flatMap((one) => dependenciesIn({ [name]: one })));

function readProject(files: State, manifest: string): Dependency[] {
  const data = readToml(files, manifest);
  const project = tableAt(data, 'project');
  const poetry = tableAt(data, 'tool', 'poetry');
  const lists = [
    project.dependencies,
    ...Object.values(tableAt(project, 'optional-dependencies')),
    ...Object.values(tableAt(data, 'dependency-groups')),
    tableAt(data, 'tool', 'uv')['dev-dependencies'],
  ];
  const groups = [poetry, ...Object.values(tableAt(poetry, 'group'))].filter(isRecord);
  return [
    ...dependenciesIn({ python: project['requires-python'] }),
    ...lists.flat().flatMap(readRequirement),
    ...groups.flatMap((group) => poetryDependencies(tableAt(group, 'dependencies'))),
    ...poetryDependencies(tableAt(poetry, 'dev-dependencies')),
  ];
}

export const python: Ecosystem = {
  name: 'Python',
  versions: {
    manifests: ['pyproject.toml', ...REQUIREMENTS_FILES, '.python-version', ...SHARED_PIN_FILES],
    readDependencies(files, manifest) {
      if (nameOf(manifest) === 'pyproject.toml') return readProject(files, manifest);
      return REQUIREMENTS_FILES.includes(nameOf(manifest))
        ? (files.text(manifest) ?? '').split('\n').flatMap(readRequirement)
        : readPins(files, manifest, ['python']);
    },
    readRange: pythonRange,
    runtime: 'python',
    minorCountsFor: ['python', 'django'],
    products: { CPython: 'python', 'requires-python': 'python' },
  },
};
