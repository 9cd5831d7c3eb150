import { distance } from 'fastest-levenshtein';
import { maxBy } from './collections.ts';

/** The name that is fewest edits away, if it is within `mostEdits`. */
export function nearest(name: string, names: Iterable<string>, mostEdits = Infinity): string | undefined {
  const edits = (other: string) => distance(name.toLowerCase(), other.toLowerCase());
  const best = maxBy(names, (other) => -edits(other));
  return best !== undefined && edits(best) <= mostEdits ? best : undefined;
}

const LONGEST_TYPO = 200;
const SHORTEST_TYPO = 3;

/** Whether two names differ only in letter case and separators, by one letter too many, or by two that are swapped. */
function isSlip(a: string, b: string): boolean {
  const [short = '', long = ''] = [a, b]
    .map((name) => name.toLowerCase().replace(/[-_:.]/g, ''))
    .sort((x, y) => x.length - y.length);
  if (short === long) return true;
  if (short.length < SHORTEST_TYPO || long.length > LONGEST_TYPO) return false;
  const at = [...long].findIndex((letter, place) => letter !== short[place]);
  const rest = long.slice(at + 2);
  // A digit makes another thing, as in `v2`.
  if (long.length > short.length) return !/\d/.test(long.charAt(at)) && short.slice(at) === long.slice(at + 1);
  return short.slice(at) === long.charAt(at + 1) + long.charAt(at) + rest;
}

/** The one name that `name` is a slip of the hand for. One that only looks alike, as `pi` does `bin`, is another thing. */
export function meantBy(name: string, names: Iterable<string>): string | undefined {
  const [meant, other] = [...new Set(names)].filter((one) => isSlip(name, one));
  return other === undefined ? meant : undefined;
}
