import type { ManifestFiles } from './manifest-files.ts';

/** Which versions of its dependencies a project allows. */
export interface VersionSupport {
  /** The names of the files that list dependencies. */
  manifests: readonly string[];
  readDependencies(files: ManifestFiles, manifest: string): Dependency[];
  /** Undefined for a range that cannot be read. */
  readRange(range: string): Majors | undefined;
  /** Packages by the names that prose gives them, where the two differ. A name of several words must be listed. */
  products?: Readonly<Record<string, string>>;
}

export interface Dependency {
  name: string;
  /** As the manifest writes it. */
  range: string;
}

/** The major versions that a range allows, both ends included. */
export interface Majors {
  lowest: number;
  highest: number;
}
