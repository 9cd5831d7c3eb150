// What reading a path loads: `Loader.onRead`, on the page's table and with the same matcher.
import { patternMatching, type Scope, scopeOf } from '../../../loading/scope.ts';
import { remember, uniqueBy } from '../../../util/collections.ts';
import type { Candidate, PageScope, ReadTable } from '../data.ts';

export interface Read {
  loads: Candidate[];
  /** The scoped rules in force there that the path does not match. */
  notMatched: Candidate[];
}

const scopes = new Map<PageScope, Scope | undefined>();

const isInFolder = (folder: string, path: string) => folder === '' || path.startsWith(`${folder}/`);

/** Resolves `.` and `..`. Undefined for a path that is absolute or leaves the project. */
function fromRoot(typed: string): string | undefined {
  if (/^([/\\]|~[/\\]|[A-Za-z]:[/\\])/.test(typed)) return undefined;
  const names: string[] = [];
  for (const name of typed.split(/[/\\]/)) {
    if (name === '..' && names.pop() === undefined) return undefined;
    if (!['', '.', '..'].includes(name)) names.push(name);
  }
  return names.join('/');
}

/** The candidate with the reason why it loads for a path, or undefined if it does not. */
function applied(candidate: Candidate, path: string): Candidate | undefined {
  if (!candidate.scope) return candidate;
  const { patterns, strip, prefix } = candidate.scope;
  const scope = remember(scopes, candidate.scope, () => scopeOf(patterns));
  const fromBase = prefix + path.slice(strip.length);
  if (!scope?.matches(fromBase)) return undefined;
  const pattern = patternMatching(scope, fromBase);
  return pattern ? { ...candidate, reason: `matches ${pattern.text}` } : candidate;
}

/** Undefined for a path that names no file in the project. */
export function readOf(typed: string, { candidates, folders, exits }: ReadTable): Read | undefined {
  const path = fromRoot(typed);
  if (!path || exits.some((exit) => exit === path || isInFolder(exit, path))) return undefined;
  const inForce = (folders.findLast((folder) => isInFolder(folder.path, path))?.candidateIds ?? [])
    .flatMap((id) => candidates[id] ?? [])
    .filter(({ pathFromRoot }) => pathFromRoot !== path);
  const loads = uniqueBy(
    inForce.flatMap((candidate) => applied(candidate, path) ?? []),
    (load) => `${load.isOfAgentsStep} ${load.path}`,
  );
  const loaded = new Set(loads.map((load) => load.path));
  return { loads, notMatched: inForce.filter((candidate) => !loaded.has(candidate.path)) };
}
