import type { Definitions, Doubt } from '../ecosystem.ts';

const INCOMPLETE = 'a manifest that may define it cannot be read in full';

export const UNSEEN_RULES = 'includes or generates rules that memlint cannot see';

/** No list of a tool's commands stays whole. */
export const MAY_BE_COMMAND: Doubt = { reason: "it may be one of the tool's own commands" };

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
