/** All that a tool sees of one state of a repository, such as the disk or a commit. Paths are from the root. */
export interface ManifestFiles {
  /** The files of this exact name, shallowest first. */
  named(name: string): string[];
  hasFile(path: string): boolean;
  hasFolder(path: string): boolean;
  /** The files in and below a folder. */
  filesIn(folder: string): string[];
  /** Where relative or absolute paths lead when followed in turn from `folder`. Undefined outside the repository. */
  follow(folder: string, ...paths: string[]): string | undefined;
  /** Undefined if the file cannot be read. */
  text(path: string): string | undefined;
  /** Tells the user that `checks` were skipped. `cause` follows the file's name, as in "is not valid JSON". */
  noteUnchecked(path: string, cause: string, checks?: 'commands' | 'versions'): void;
}
