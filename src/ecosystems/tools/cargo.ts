import type { State } from '../../repository/state.ts';
import { isRecord, once } from '../../util/collections.ts';
import { join, nameOf, parentOf } from '../../util/paths.ts';
import type { CommandSupport, Ecosystem, NameKind, Word } from '../ecosystem.ts';
import { argumentReader, namesOf, partOf } from '../shared/command-line.ts';
import { dependenciesIn, readToml, stringsIn, tableAt } from '../shared/data.ts';
import { UNREADABLE } from '../shared/definitions.ts';
import { isBarePinFile, pinned, readPins, SHARED_PIN_FILES } from '../shared/pins.ts';
import { cargoRange } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

const TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies'];

/** The tables that have dependencies: those of the workspace, of the package, and of each platform. */
const ownersIn = (data: Record<string, unknown> | undefined) =>
  [tableAt(data, 'workspace'), data, ...Object.values(tableAt(data, 'target'))].filter(isRecord);

/** With `package`, an entry is also a dependency on the crate of that name. */
const entriesOf = (owner: Record<string, unknown>) =>
  TABLES.flatMap((key) => Object.entries(tableAt(owner, key))).flatMap(([key, value]) =>
    [key, ...stringsIn(isRecord(value) && value.package)].map((name) => ({ name, value })),
  );

function readManifest(files: State, manifest: string): Dependency[] {
  return ownersIn(readToml(files, manifest)).flatMap((owner) => {
    const { 'rust-version': oldest, edition } = tableAt(owner, 'package');
    return [
      ...entriesOf(owner).flatMap(({ name, value }) => dependenciesIn({ [name]: value })),
      ...(typeof oldest === 'string' ? [{ name: 'rust', range: `>=${oldest}` }] : []),
      ...(typeof edition === 'string' ? [{ name: 'edition', range: edition }] : []),
    ];
  });
}

function readToolchain(files: State, path: string): Dependency[] {
  if (!isBarePinFile(path)) return readPins(files, path, ['rust']);
  // rustup's file holds TOML or a bare version, whatever its extension.
  const text = files.text(path) ?? '';
  return pinned('rust', text.includes('=') ? tableAt(readToml(files, path), 'toolchain').channel : text.trim());
}

const LOCKFILE = 'Cargo.lock';
/** In `update` or `tree`, `-p` usually names a dependency, and another subcommand may give it any meaning. */
const WORKS_ON_PROJECT = /^(?:b|build|c|check|t|test|r|run|bench|clippy|doc|fmt|fix|nextest|publish|llvm-cov|insta)$/;

/** `+nightly` selects a toolchain. */
const isNoToolchain = ({ text }: Word) => !text.startsWith('+');

const readArguments = argumentReader({
  folder: '-C',
  valued: '-p --package --config --color -Z -F --features -j --jobs --bin --example --profile --target --target-dir',
  switches: '-q --quiet -v --verbose -r --release --locked --offline --frozen --all-features',
  uncheckable: '--manifest-path',
  handsOnAfter(operands) {
    const [subcommand, argument] = operands.filter(isNoToolchain);
    return /^r(?:un)?$/.test(subcommand?.text ?? '') && argument !== undefined;
  },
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
        ownersIn(data)
          .flatMap(entriesOf)
          .some(
            (entry) => entry.name === name && !(isRecord(entry.value) && (entry.value.path || entry.value.workspace)),
          ),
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
    const subcommand = args?.operands.find(isNoToolchain);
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
