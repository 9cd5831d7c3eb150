// What reading one file loads, and why each other scoped rule stays out. `explain` and the script of the HTML report
// both ask here, so this takes plain data and imports nothing of Node's.

import { type Pattern, patternMatching, type Scope, scopeOf } from '../loading/scope.ts';
import { matcherOf } from '../repository/glob-matcher.ts';
import { remember, uniqueBy } from '../util/collections.ts';
import { listOf } from '../util/words.ts';

export interface ReadScope {
  /** As they are written in `paths`. */
  patterns: string[];
  /** How the paths in the folder that the patterns count from begin. */
  prefix: string;
  /** That folder as sentences name it. */
  folder: string;
  isLaunchFolder: boolean;
  /** Patterns in a wrong syntax. One with `meant` is at fault only for the paths that those globs match. */
  faults: { pattern: string; cause: string; meant: string[] | undefined }[];
}

/** Memory that a read may load. Its paths start from the same place as that of the file that is read. */
export interface Readable {
  path: string;
  realPath: string;
  /** AGENTS.md files load in a step of their own, so a file that they import may be sent a second time. */
  isOfAgentsStep: boolean;
  scope: ReadScope | undefined;
}

export interface ReadOutcome<T> {
  /** In load order. A scoped one has the pattern that took the file in, and the reason that this makes. */
  loads: { memory: T; match: { pattern: string; reason: string } | undefined }[];
  notMatched: { memory: T; reason: string }[];
}

const compiled = new WeakMap<ReadScope, Scope | undefined>();
const compile = (scope: ReadScope) => remember(compiled, scope, () => scopeOf(scope.patterns));

/** Empty for a file outside the scope's folder. */
const seenFrom = ({ prefix }: ReadScope, file: string) => (file.startsWith(prefix) ? file.slice(prefix.length) : '');

function applies(scope: ReadScope, file: string): boolean {
  const path = seenFrom(scope, file);
  return path !== '' && !!compile(scope)?.matches(path);
}

function matchOf(scope: ReadScope, file: string) {
  const whole = compile(scope);
  const pattern = whole && patternMatching(whole, seenFrom(scope, file))?.text;
  return pattern ? { pattern, reason: `matches ${pattern}` } : undefined;
}

function whyNotMatched(scope: ReadScope, file: string): string {
  const path = seenFrom(scope, file);
  if (!path) return `it applies only to files in ${scope.folder}/`;
  const excludes = ({ isNegation, globs }: Pattern) =>
    isNegation && matcherOf(globs.map((glob) => glob.slice(1)))(path);
  const negation = compile(scope)?.patterns.find(excludes);
  if (negation && matchOf(scope, file)) return `${negation.text} excludes it`;
  const fault = scope.faults.find(({ meant }) => !meant || matcherOf(meant)(path));
  if (fault) return `${fault.pattern} cannot match: ${fault.cause}`;
  return `no match in ${listOf(scope.patterns)}${scope.isLaunchFolder ? '' : `, counted from ${scope.folder}/`}`;
}

/** `inForce` is what a read in the file's folder may add, in load order. `rules` are all that have a scope. */
export function outcomeOfRead<T extends Readable>(
  file: string,
  inForce: readonly T[],
  rules: readonly T[],
): ReadOutcome<T> {
  const loaded = uniqueBy(
    inForce.filter(({ path, scope }) => path !== file && (!scope || applies(scope, file))),
    ({ isOfAgentsStep, path }) => `${isOfAgentsStep} ${path}`,
  );
  const settled = new Set([file, ...loaded.flatMap(({ path, realPath }) => [path, realPath])]);
  return {
    loads: loaded.map((memory) => ({ memory, match: memory.scope && matchOf(memory.scope, file) })),
    notMatched: rules.flatMap((memory) =>
      memory.scope && !settled.has(memory.path) ? { memory, reason: whyNotMatched(memory.scope, file) } : [],
    ),
  };
}
