import type { State } from '../../repository/state.ts';
import { isRecord, once } from '../../util/collections.ts';
import { join, nameOf, parentOf } from '../../util/paths.ts';
import type { CommandSupport, Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, namesOf, partOf } from '../shared/command-line.ts';
import { dependenciesIn, readToml, stringsIn, tableAt } from '../shared/data.ts';
import { UNREADABLE } from '../shared/definitions.ts';
import { pinned, readPins, SHARED_PIN_FILES } from '../shared/pins.ts';
import { cargoRange } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

const TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies'];

function readManifest(files: State, manifest: string): Dependency[] {
  const data = readToml(files, manifest);
  const owners = [tableAt(data, 'workspace'), data, ...Object.values(tableAt(data, 'target'))].filter(isRecord);
  return owners.flatMap((owner) => {
    const { 'rust-version': oldest, edition } = tableAt(owner, 'package');
    return [
      ...TABLES.flatMap((key) => dependenciesIn(tableAt(owner, key))),
      ...(typeof oldest === 'string' ? [{ name: 'rust', range: `>=${oldest}` }] : []),
      ...(typeof edition === 'string' ? [{ name: 'edition', range: edition }] : []),
    ];
  });
}

function readToolchain(files: State, path: string): Dependency[] {
  // rustup's file holds TOML or a bare version, whatever its extension.
  const isToml = !SHARED_PIN_FILES.includes(nameOf(path)) && files.text(path)?.includes('=');
  return isToml ? pinned('rust', tableAt(readToml(files, path), 'toolchain').channel) : readPins(files, path, ['rust']);
}

const LOCKFILE = 'Cargo.lock';
/** In `update` or `tree`, `-p` usually names a dependency, and another subcommand may give it any meaning. */
const WORKS_ON_PROJECT = /^(?:b|build|c|check|t|test|r|run|bench|clippy|doc|fmt|fix|nextest|publish|llvm-cov|insta)$/;

const readArguments = argumentReader({
  folder: '-C',
  valued: '-p --package --config --color -Z',
  uncheckable: '--manifest-path',
});

const PACKAGES: NameKind = {
  noun: 'package',
  family: 'package',
  manifests: ['Cargo.toml'],
  reach: 'repository',
  read(files, manifest) {
    const data = readToml(files, manifest);
    if (!data) return UNREADABLE;
    const folder = parentOf(manifest);
    const lockfile = once(() => files.text(join(folder, LOCKFILE)) ?? '');
    return {
      listed: new Map(stringsIn(tableAt(data, 'package').name).map((name) => [name, folder])),
      // `-p` also takes a dependency. One that has a path is listed by its own manifest.
      accepts: (name) =>
        [['dependencies'], ['dev-dependencies'], ['workspace', 'dependencies']].some((keys) => {
          const { path, workspace } = tableAt(data, ...keys, name);
          return Object.hasOwn(tableAt(data, ...keys), name) && !path && !workspace;
        }),
      doubt: (name) =>
        lockfile().includes(`name = "${name}"`) ? { reason: 'it may be a dependency of a dependency' } : undefined,
    };
  },
};

const commands: CommandSupport = {
  programs: ['cargo'],
  kinds: [PACKAGES],
  readCall(words) {
    const args = readArguments(words);
    // `+nightly` selects a toolchain.
    const subcommand = args?.operands.find(({ text }) => !text.startsWith('+'));
    if (!args || !WORKS_ON_PROJECT.test(subcommand?.text ?? '')) return undefined;
    const packages = args.valuesOf('-p --package').map((word) => partOf(word, 0, word.text.split(/[@:]/)[0]?.length));
    return { folder: args.folder, names: namesOf(PACKAGES, packages), requiresManifest: PACKAGES };
  },
};

export const cargo: Ecosystem = {
  name: 'cargo',
  commands,
  versions: {
    manifests: ['Cargo.toml', 'rust-toolchain.toml', 'rust-toolchain', ...SHARED_PIN_FILES],
    readDependencies: (files, manifest) =>
      nameOf(manifest) === 'Cargo.toml' ? readManifest(files, manifest) : readToolchain(files, manifest),
    readRange: cargoRange,
    runtime: 'rust',
    minorCountsFor: ['rust'],
    products: { MSRV: 'rust', rustc: 'rust' },
  },
};
