// The one reader of git's `--raw` output.
import type { GitEntry } from './blobs.ts';

export interface Change {
  /** Git's letter: A for added, M for modified, D for deleted, R for renamed, T for a change of type. */
  status: string;
  path: string;
  movedTo?: string | undefined;
}

export interface RawChange extends Change {
  /** Set by `diff-tree --stdin`. */
  commit: string;
  /** Undefined on the side that lacks the path. */
  before: GitEntry | undefined;
  after: GitEntry | undefined;
}

export const RAW = ['-z', '--raw', '--no-abbrev'];

/** The index as a commit would get it, so without the files of `git add -N`. */
export const INDEX_DIFF = ['diff-index', '--cached', '--ita-invisible-in-index', ...RAW];

const entryOf = (mode = '', id = '') => (mode === '000000' ? undefined : { mode, id });

/** Reads the output of a diff with the flags in `RAW`. */
export function* readRawDiff(output: string): Generator<RawChange> {
  const entry = /(?:(\w+)\0)?:(\d+) (\d+) (\w+) (\w+) (?:R\d*\0([^\0]*)\0|(\w)\d*\0)([^\0]*)\0/y;
  let commit = '';
  for (let found = entry.exec(output); found; found = entry.exec(output)) {
    commit = found[1] ?? commit;
    yield {
      commit,
      status: found[7] ?? 'R',
      path: found[6] ?? found[8] ?? '',
      movedTo: found[6] && found[8],
      before: entryOf(found[2], found[4]),
      after: entryOf(found[3], found[5]),
    };
  }
}
