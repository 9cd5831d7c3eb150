import ignore from 'ignore';
import { once } from '../util/collections.ts';
import { isTamePattern } from '../util/limits.ts';

/** Rewrites the few forms that the client reads differently from git, and so from the `ignore` package. */
function toGitignore(glob: string): string {
  return glob
    .replace(/(?<!\\)\[([!^])(?=[^\]]*\])/g, '[\\$1')
    .replace(/\[\[:/g, '[\\[:')
    .replace(/\*{3,}/g, '*')
    .replace(/^(!?)\/?\*\*\/\*\*(?=\/)/, '$1**/*')
    .replace(/^(!?)\/?(.+?)(?:\/\*\*)+\/$/, (whole, bang, folder) => (folder === '**' ? whole : `${bang}/${folder}/`));
}

/** Tests paths against globs with gitignore's rules, without letter case. */
export function matcherOf(globs: readonly string[]): (path: string) => boolean {
  const usable = globs.filter(isTamePattern).map(toGitignore);
  const list = once(() => ignore({ allowRelativePaths: true }).add(usable));
  return (path) => list().ignores(path);
}
