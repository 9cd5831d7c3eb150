/** What a run asked of the files, by absolute path without links. Its result depends on no other file's content. */
export class Consulted {
  /** The files whose content was read. */
  readonly contents = new Set<string>();
  /** Those of `contents` that were read for more than a search for `words`. */
  readonly parsed = new Set<string>();
  /** The words that were looked for in code. A line with one of them may matter in any file, read or not. */
  readonly words = new Set<string>();
  /** The paths that were looked up, whether or not anything is there. */
  readonly paths = new Set<string>();
  /** The folders whose entries were listed. */
  readonly folders = new Set<string>();
}
