import { distance } from 'fastest-levenshtein';
import { maxBy } from './collections.ts';

/** The name that is fewest edits away, if it is within `mostEdits`. */
export function nearest(name: string, names: Iterable<string>, mostEdits = Infinity): string | undefined {
  const edits = (other: string) => distance(name.toLowerCase(), other.toLowerCase());
  const best = maxBy(names, (other) => -edits(other));
  return best !== undefined && edits(best) <= mostEdits ? best : undefined;
}
