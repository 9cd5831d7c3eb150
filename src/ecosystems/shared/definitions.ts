import type { Definitions, Doubt } from '../ecosystem.ts';

const INCOMPLETE = 'a manifest that may define it cannot be read in full';

/** For a manifest that cannot be read or parsed. The user has been told. */
export const UNREADABLE: Definitions = {
  listed: new Map(),
  doubt: () => ({ reason: INCOMPLETE, unseen: ['the whole file'] }),
};

/** The doubt that some lines cast on every name, if there are any. */
export const doubtFrom = (unseen: readonly string[], notice?: string): Doubt | undefined =>
  unseen.length > 0 ? { reason: INCOMPLETE, unseen, notice } : undefined;

export const withoutBodies = (names: readonly string[]): Map<string, string> =>
  new Map(names.map((name) => [name, '']));

/** Whether a name consists of `parts`, in their order, with anything between them. */
export function fitsPattern(name: string, parts: readonly string[]): boolean {
  const [first = '', last = ''] = [parts[0], parts.at(-1)];
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts.slice(1, -1)) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.slice(at).endsWith(last);
}

/** Whether exactly one of `names` starts with `start`, which some tools accept in its place. */
export const abbreviatesOne = (start: string, names: Iterable<string>): boolean =>
  [...names].filter((name) => name.startsWith(start)).length === 1;
