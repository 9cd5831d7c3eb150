import type { Project } from '../../repository/project.ts';
import { below, relative } from '../../util/paths.ts';
import type { PathClaim } from './extract.ts';

const escapeAddress = (path: string) =>
  path.replace(/[ ()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);

/** Writes `target` in the style of the claim's path, which starts from the folder `base`. Both are from the root. */
export function respell(project: Project, { text, reference }: PathClaim, base: string, target: string): string {
  const isLink = reference.form === 'link';
  const path = text.startsWith('/')
    ? `/${target}`
    : isLink || text.startsWith('../')
      ? relative(project.absolute(base), project.absolute(target))
      : (below(base, target) ?? target);
  const dotted = text.startsWith('./') && !path.startsWith('../') ? `./${path}` : path;
  return (isLink ? escapeAddress(dotted) : dotted) + (text.endsWith('/') ? '/' : '');
}
