import type { State } from '../../repository/state.ts';
import { isRecord } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { wordsOf } from '../shared/command-line.ts';
import { dependenciesIn, readToml, tableAt, withOverrides } from '../shared/data.ts';
import { readPins, SHARED_PIN_FILES } from '../shared/pins.ts';
import { pythonRange } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

const REQUIREMENTS_FILES = [
  ...wordsOf('requirements.txt requirements.in dev-requirements.txt test-requirements.txt'),
  ...['-', '_', '/'].flatMap((mark) =>
    wordsOf('base common dev test prod production').map((use) => `requirements${mark}${use}.txt`),
  ),
];
/** Takes `Django` and `>=5.0` from `Django[argon2]>=5.0; python_version > "3.9"`. */
const REQUIREMENT = /^(\w[\w.-]*)\s*(?:\[[^\]]*\])?\s*\(?([^;#)\\]*)/;

function readRequirement(line: unknown): Dependency[] {
  const [, name, range = ''] = (typeof line === 'string' && REQUIREMENT.exec(line)) || [];
  return name ? [{ name, range: range.trim() }] : [];
}

/** A line may go on after a backslash, and end in options such as `--hash`. */
const readRequirements = (text: string): Dependency[] =>
  text
    .replace(/\\\r?\n/g, ' ')
    .split('\n')
    .flatMap((line) => readRequirement(line.split(/\s--/)[0]?.trim()));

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
  const declared = [
    ...dependenciesIn({ python: project['requires-python'] }),
    ...lists.flat().flatMap(readRequirement),
    ...groups.flatMap((group) => poetryDependencies(tableAt(group, 'dependencies'))),
    ...poetryDependencies(tableAt(poetry, 'dev-dependencies')),
  ];
  const overrides = [tableAt(data, 'tool', 'uv')['override-dependencies']].flat().flatMap(readRequirement);
  return withOverrides(declared, overrides);
}

export const python: Ecosystem = {
  name: 'Python',
  versions: {
    manifests: ['pyproject.toml', ...REQUIREMENTS_FILES, '.python-version', ...SHARED_PIN_FILES],
    readDependencies(files, manifest) {
      if (nameOf(manifest) === 'pyproject.toml') return readProject(files, manifest);
      return /\.(?:txt|in)$/.test(manifest)
        ? readRequirements(files.text(manifest) ?? '')
        : readPins(files, manifest, ['python']);
    },
    readRange: pythonRange,
    runtime: 'python',
    minorCountsFor: ['python', 'django'],
    products: { CPython: 'python', 'requires-python': 'python' },
  },
};
