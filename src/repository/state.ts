import { remember } from '../util/collections.ts';
import { below, join, resolve } from '../util/paths.ts';
import type { FileIndex } from './file-index.ts';

/** The files of the project at one time: today, or at any commit. Paths are from the root. */
export interface State {
  /** The files of this exact name, shallowest first. */
  named(name: string): readonly string[];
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

export const LARGEST_TEXT = 2_000_000;

const depthOf = (path: string) => path.split('/').length;

/** The part of a state that needs no contents. Its files are those of `indexes` that pass `hasFile`. */
export function listingFrom(
  root: string,
  indexes: readonly FileIndex[],
  hasFile: State['hasFile'],
): Omit<State, 'text' | 'noteUnchecked'> {
  const named = new Map<string, string[]>();
  const find = (search: (index: FileIndex) => string[]) => indexes.flatMap(search).filter(hasFile);
  return {
    hasFile,
    named: (name) =>
      remember(named, name, () => find((index) => index.endingIn(name)).sort((a, b) => depthOf(a) - depthOf(b))),
    hasFolder: (folder) => folder === '' || indexes.some((index) => index.someFileIn(folder, hasFile)),
    filesIn: (folder) => find((index) => index.filesIn(folder)),
    follow: (folder, ...paths) => below(root, paths.reduce(resolve, join(root, folder))),
  };
}

/** One text on its own. That it cannot be parsed is nothing for the user to mend. */
export const stateOfOneFile = (text: string): State => ({
  ...listingFrom('', [], () => false),
  text: () => text,
  noteUnchecked() {},
});
