import { once } from '../../util/collections.ts';
import { join, parentOf } from '../../util/paths.ts';
import type { Ecosystem, NameKind } from '../ecosystem.ts';
import { argumentReader, namesOf, partOf } from '../shared/command-line.ts';
import { readToml, stringsIn, tableAt } from '../shared/data.ts';
import { UNREADABLE } from '../shared/definitions.ts';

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
  otherFiles: [LOCKFILE],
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

export const cargoCommands: Ecosystem = {
  name: 'cargo',
  commands: {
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
  },
};
