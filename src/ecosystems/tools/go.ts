import { nameOf } from '../../util/paths.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { pinned, readPins, SHARED_PIN_FILES } from '../shared/pins.ts';
import { npmRange } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

/** Reads `go 1.22`, `toolchain go1.22.3`, and `github.com/labstack/echo/v4 v4.11.0` as the package `echo`. */
function readLine(line: string): Dependency[] {
  if (line.includes('// indirect') || line.includes('=>')) return [];
  const words = line.split('//')[0]?.match(/\S+/g) ?? [];
  const [path = '', version = ''] = words.slice(words[0] === 'require' ? 1 : 0);
  // The `go` line is a minimum: any later release builds the module.
  if (path === 'go') return [{ name: 'go', range: `>=${version.replace(/(?:rc|beta)\d+$/, '')}` }];
  if (path === 'toolchain') return pinned('go', version.replace(/^go/, ''));
  const name = nameOf(path.replace(/[/.]v\d+$/, ''));
  // The module `cloud.google.com/go` is not the language.
  return path.includes('.') && /^v\d/.test(version) && name !== 'go'
    ? [{ name, range: version, isNameShortened: true }]
    : [];
}

export const go: Ecosystem = {
  name: 'Go',
  versions: {
    manifests: ['go.mod', '.go-version', ...SHARED_PIN_FILES],
    readDependencies: (files, manifest) =>
      nameOf(manifest) === 'go.mod'
        ? (files.text(manifest) ?? '').split('\n').flatMap(readLine)
        : readPins(files, manifest, ['go', 'golang']),
    // What follows a `-` is the time and commit of an untagged version.
    readRange: (range) => npmRange(range.split(/[+-]/)[0] ?? ''),
    runtime: 'go',
    minorCountsFor: ['go'],
    products: { Golang: 'go' },
  },
};
