import { isRecord } from '../../util/collections.ts';
import { nameOf } from '../../util/paths.ts';
import type { Ecosystem } from '../ecosystem.ts';
import type { ManifestFiles } from '../manifest-files.ts';
import { dependenciesIn, readToml, tableAt } from '../shared/data.ts';
import { pinned, readPins, SHARED_PIN_FILES } from '../shared/pins.ts';
import { cargoRange } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

const TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies'];

function readManifest(files: ManifestFiles, manifest: string): Dependency[] {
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

function readToolchain(files: ManifestFiles, path: string): Dependency[] {
  // rustup's file holds TOML or a bare version, whatever its extension.
  const isToml = !SHARED_PIN_FILES.includes(nameOf(path)) && files.text(path)?.includes('=');
  return isToml ? pinned('rust', tableAt(readToml(files, path), 'toolchain').channel) : readPins(files, path, ['rust']);
}

export const cargo: Ecosystem = {
  name: 'Cargo',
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
