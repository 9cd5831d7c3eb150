import type { Project } from '../../repository/project.ts';
import { encodeAddress } from '../../util/addresses.ts';
import { below, relative } from '../../util/paths.ts';
import type { Span } from '../../util/spans.ts';
import type { Claim } from '../kind.ts';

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

/** "This file or folder exists." */
export interface PathClaim extends Claim {
  reference: PathReference;
}

/** Writes `target` in the style of the claim's path, which starts from the folder `base`. Both are from the root. */
export function respell(project: Project, { text, reference }: PathClaim, base: string, target: string): string {
  const isLink = reference.form === 'link';
  const path = text.startsWith('/')
    ? `/${target}`
    : isLink || text.startsWith('../')
      ? relative(project.absolute(base), project.absolute(target))
      : (below(base, target) ?? target);
  const dotted = text.startsWith('./') && !path.startsWith('../') ? `./${path}` : path;
  return (isLink ? encodeAddress(dotted) : dotted) + (text.endsWith('/') ? '/' : '');
}
