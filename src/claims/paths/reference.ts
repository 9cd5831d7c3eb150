import type { Span } from '../../util/spans.ts';

export interface PathReference extends Span {
  /** Without a line number, an anchor or a trailing slash. */
  path: string;
  /** Where it stands: as a link's address, alone in a code span, in plain prose, or among the words of a command. */
  form: 'link' | 'code' | 'text' | 'command';
  /**
   * Set unless the text is plainly this one path.
   * - `guess`: it may be an ordinary word or a sample, as a file name without backticks may.
   * - `label`: the word that opens an item, in a list that a folder introduces.
   * - `module`: a project path such as `:app:core`, read as a folder.
   * - `alternative`: one of the paths that `{a,b}.ts` stands for.
   * - `wildcard`: a pattern with `*`.
   */
  shape?: 'guess' | 'label' | 'module' | 'alternative' | 'wildcard';
}

export const hasExtension = (path: string): boolean => /[^/.]\.[A-Za-z]\w{0,9}$/.test(path);
