// Whether Claude may read a path. The script of the HTML report asks here too, so this imports nothing of Node's.
import { matcherOf } from '../repository/glob-matcher.ts';
import { remember } from '../util/collections.ts';

/** The `Read` rules of one settings file that start from one folder, in their order. */
export interface DenyList {
  /** How the paths in that folder begin. */
  prefix: string;
  /** Each glob is in gitignore's syntax. */
  rules: { glob: string; reason: string }[];
}

const matchers = new WeakMap<DenyList, (path: string) => boolean>();

export function whyDeniedBy(lists: readonly DenyList[], path: string): string | undefined {
  for (const list of lists) {
    const rest = path.startsWith(list.prefix) ? path.slice(list.prefix.length) : '';
    if (rest && remember(matchers, list, () => matcherOf(list.rules.map(({ glob }) => glob)))(rest))
      return list.rules.findLast(({ glob }) => matcherOf([glob])(rest))?.reason;
  }
  return undefined;
}
