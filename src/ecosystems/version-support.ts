import type { State } from '../repository/state.ts';
import type { Range } from './shared/ranges.ts';

/** Which versions of its dependencies and of its runtime a project allows. */
export interface VersionSupport {
  /** The name of every file that it may read, pin files included. */
  manifests: readonly string[];
  /** Reads no file but `manifest`, so that it also works on the text of an earlier commit. */
  readDependencies(files: State, manifest: string): Dependency[];
  /** Undefined for a range that cannot be read. */
  readRange(range: string): Range | undefined;
  /** The language or interpreter, by the name under which `readDependencies` lists it. */
  runtime: string;
  /** The runtime and packages whose releases go by two numbers, as Go 1.22 does. Otherwise only the major counts. */
  minorCountsFor?: readonly string[];
  /** Packages by the names that prose gives them, where the two differ. A name of several words must be listed. */
  products?: Readonly<Record<string, string>>;
}

export interface Dependency {
  name: string;
  /** As the manifest writes it. */
  range: string;
  /** It selects one version for development, as `.nvmrc` does. Others may work too. */
  isPin?: boolean;
  /** An override takes the place of what the manifests beside its own install. It leaves a peer's range as it is. */
  role?: 'override' | 'peer';
  /** The name is only the end of a path, like `storage` in `cloud.google.com/go/storage`, so it may mean much else. */
  isNameShortened?: boolean;
}
