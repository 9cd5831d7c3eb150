// Looks up packages in the manifests of one state of the repository.

import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import { isBarePinFile } from '../../ecosystems/shared/pins.ts';
import { ANY_VERSION, npmRange, type Range } from '../../ecosystems/shared/ranges.ts';
import type { Dependency, VersionSupport } from '../../ecosystems/version-support.ts';
import type { State } from '../../repository/state.ts';
import { groupBy, uniqueBy } from '../../util/collections.ts';
import { parentOf } from '../../util/paths.ts';
import { escapeRegExp } from '../../util/words.ts';
import { normalName } from './extract.ts';

/** What one manifest allows of one package. The name is as `normalName` gives it. */
export interface Requirement extends Dependency {
  manifest: string;
  allowed: Range;
  support: VersionSupport;
}

/** Each claim is compared with each range, so their number has a limit. */
const MOST_RANGES = 50;
const TEST_FOLDER = /(^|\/)(tests?|__tests__|fixtures|__fixtures__|testdata)\//;

/** What one manifest says of the packages in `names`. A range that cannot be read allows any version. */
export function requirementsIn(
  support: VersionSupport,
  files: State,
  manifest: string,
  names: ReadonlySet<string>,
): Requirement[] {
  const byName = groupBy(support.readDependencies(files, manifest), ({ name }) => normalName(name));
  return [...byName].flatMap(([name, listed]) => {
    if (!names.has(name)) return [];
    const distinct = uniqueBy(listed, ({ range, isPin, role }) => `${isPin} ${role} ${range}`);
    if (distinct.length > MOST_RANGES) {
      files.noteUnchecked(manifest, `gives over ${MOST_RANGES} ranges for one package`, 'versions');
      return { name, range: '*', manifest, allowed: ANY_VERSION, support };
    }
    return distinct.map((dependency) => {
      // A pin is a bare version, which Cargo's syntax would read as a minimum.
      const allowed = (dependency.isPin ? npmRange : support.readRange)(dependency.range) ?? ANY_VERSION;
      return { ...dependency, name, manifest, allowed, support };
    });
  });
}

function withoutOverridden(requirements: readonly Requirement[]): Requirement[] {
  const keyOf = ({ name, manifest }: Requirement) => `${name} ${parentOf(manifest)}`;
  const overridden = new Set(requirements.filter(({ role }) => role === 'override').map(keyOf));
  return requirements.filter((one) => one.role || one.isPin || !overridden.has(keyOf(one)));
}

/** The requirements by package name, from the manifests that mention one of `names`. Shallow manifests come first. */
export function resolvePackages(files: State, names: ReadonlySet<string>): Map<string, Requirement[]> {
  if (names.size === 0) return new Map();
  // Searching a manifest is much cheaper than parsing it. asdf writes `nodejs` and `golang`.
  const spellings = [...names].map((name) => name.split('-').map(escapeRegExp).join('[-_]'));
  const anyName = new RegExp(`(?<!\\w)(?:${spellings.join('|')})(?:js|lang)?(?!\\w)`, 'i');
  const requirementsOf = (support: VersionSupport) =>
    [...new Set(support.manifests.flatMap((name) => files.named(name)))]
      .filter((path) => !TEST_FOLDER.test(path))
      .filter((path) => (isBarePinFile(path) ? names.has(support.runtime) : anyName.test(files.text(path) ?? '')))
      .flatMap((path) => requirementsIn(support, files, path, names));
  return groupBy(
    ECOSYSTEMS.flatMap(({ versions }) => (versions ? withoutOverridden(requirementsOf(versions)) : [])),
    ({ name }) => name,
  );
}
