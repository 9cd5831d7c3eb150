// Looks up packages in the manifests of one state of the repository.

import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import type { ManifestFiles } from '../../ecosystems/manifest-files.ts';
import type { Dependency, Majors, VersionSupport } from '../../ecosystems/version-support.ts';
import { groupBy } from '../../util/collections.ts';
import { escapeRegExp } from '../../util/words.ts';

/** What one manifest allows of one package. The name is in lower case. */
export interface Requirement extends Dependency, Majors {
  manifest: string;
}

const TEST_FOLDER = /(^|\/)(tests?|__tests__|fixtures|__fixtures__|testdata)\//;
/** For a range that cannot be read. */
const ANY_VERSION: Majors = { lowest: 0, highest: Infinity };

/** The requirements by package name, from the manifests that mention one of `names`. Shallow manifests come first. */
export function resolvePackages(files: ManifestFiles, names: readonly string[]): Map<string, Requirement[]> {
  if (names.length === 0) return new Map();
  // Searching a manifest is much cheaper than parsing it.
  const anyName = new RegExp(`(?:^|["'/])(?:${[...new Set(names)].map(escapeRegExp).join('|')})(?![\\w-])`, 'im');
  const requirementsOf = (versions: VersionSupport) =>
    versions.manifests
      .flatMap((name) => files.named(name))
      .filter((manifest) => !TEST_FOLDER.test(manifest) && anyName.test(files.text(manifest) ?? ''))
      .flatMap((manifest) =>
        versions.readDependencies(files, manifest).map(({ name, range }) => ({
          name: name.toLowerCase(),
          range,
          manifest,
          ...(versions.readRange(range) ?? ANY_VERSION),
        })),
      );
  return groupBy(
    ECOSYSTEMS.flatMap(({ versions }) => (versions ? requirementsOf(versions) : [])),
    ({ name }) => name,
  );
}
