// What reading a path loads, from the page's table.
import { whyDeniedBy } from '../../../loading/deny-list.ts';
import { outcomeOfRead } from '../../../memory/read-outcome.ts';
import type { PageLoad, ReadTable } from '../data.ts';

export interface Read {
  loads: PageLoad[];
  /** The scoped rules that it does not load, each with the reason. */
  notMatched: PageLoad[];
  /** Why Claude may not read it, if so. */
  denial?: string;
}

/** Takes the path of a file from the project's root. */
export function readOf(path: string, { candidates, rootPrefix, folders, ruleIds, denyLists }: ReadTable): Read {
  const denial = whyDeniedBy(denyLists, path);
  if (denial) return { loads: [], notMatched: [], denial };
  const byIds = (ids: readonly number[] = []) => ids.flatMap((id) => candidates[id] ?? []);
  const folder = folders.findLast((one) => one.path === '' || path.startsWith(`${one.path}/`));
  const { loads, notMatched } = outcomeOfRead(rootPrefix + path, byIds(folder?.candidateIds), byIds(ruleIds));
  return {
    loads: loads.map(({ memory: { shown }, match }) => ({ ...shown, reason: match?.reason ?? shown.reason })),
    notMatched: notMatched.map(({ memory: { shown }, reason }) => ({ ...shown, reason })),
  };
}
