import { nameOf } from '../../util/paths.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { wordsOf } from '../shared/command-line.ts';
import { pinned, readPins, SHARED_PIN_FILES } from '../shared/pins.ts';
import { npmRange } from '../shared/ranges.ts';
import type { Dependency } from '../version-support.ts';

/** The directives of go.mod as their words. Each line of a block gets the block's verb. */
function directivesIn(text: string): string[][] {
  let block: string[] = [];
  return text.split('\n').flatMap((line) => {
    const words = wordsOf(
      line
        .split('//')[0]
        ?.replace(/[()]|=>/g, ' $& ')
        .replaceAll('"', '') ?? '',
    );
    if (words.at(-1) === '(') block = words.slice(0, 1);
    else if (words[0] === ')') block = [];
    else if (!line.includes('// indirect')) return [[...block, ...words]];
    return [];
  });
}

/** Reads `go 1.22`, `toolchain go1.22.3`, and `github.com/labstack/echo/v4 v4.11.0` as the package `echo`. */
function readModule(text: string): Dependency[] {
  const directives = directivesIn(text);
  // `replace a v1 => b v2` is for that version of `a`, and without the `v1` for any.
  const replacements = new Map(
    directives
      .filter(([verb]) => verb === 'replace')
      .map((words) => [words.slice(1, words.indexOf('=>')).join(' '), words.slice(words.indexOf('=>') + 1)]),
  );
  return directives.flatMap(([verb, path = '', version = '']): Dependency[] => {
    // The `go` line is a minimum: any later release builds the module.
    if (verb === 'go') return [{ name: 'go', range: `>=${path.replace(/(?:rc|beta)\d+$/, '')}` }];
    if (verb === 'toolchain') return pinned('go', path.replace(/^go/, ''));
    const name = nameOf(path.replace(/[/.]v\d+$/, ''));
    // The module `cloud.google.com/go` is not the language.
    if (verb !== 'require' || !path.includes('.') || !/^v\d/.test(version) || name === 'go') return [];
    const [newPath, newVersion] = replacements.get(`${path} ${version}`) ?? replacements.get(path) ?? [path, version];
    // A fork may count its versions anew, and a folder has none, unless the path gives the major.
    const ranges = newPath === path ? [newVersion] : [version, newVersion ?? (/[/.]v\d+$/.test(path) ? version : '*')];
    return [...new Set(ranges)].map((range = '*') => ({ name, range, isNameShortened: true }));
  });
}

export const go: Ecosystem = {
  name: 'Go',
  versions: {
    manifests: ['go.mod', '.go-version', ...SHARED_PIN_FILES],
    readDependencies: (files, manifest) =>
      nameOf(manifest) === 'go.mod'
        ? readModule(files.text(manifest) ?? '')
        : readPins(files, manifest, ['go', 'golang']),
    // What follows a `-` is the time and commit of an untagged version.
    readRange: (range) => npmRange(range.split(/[+-]/)[0] ?? ''),
    runtime: 'go',
    minorCountsFor: ['go'],
    products: { Golang: 'go' },
  },
};
