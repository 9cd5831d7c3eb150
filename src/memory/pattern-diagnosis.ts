// Why a pattern of `paths` matches no file, and what to write instead.

import type { PatternFault } from '../loading/pattern-faults.ts';
import { reachOf } from '../loading/reach.ts';
import type { Pattern } from '../loading/scope.ts';
import { describeFate, type Fate, fateFrom } from '../repository/history.ts';
import type { Project } from '../repository/project.ts';
import type { Change } from '../tree/changes.ts';
import { nearest } from '../util/nearest.ts';
import { below, join, lineage, nameOf, parentOf } from '../util/paths.ts';
import type { MemoryFile } from './memory-file.ts';

/** What is known of a dead pattern before history is asked. */
export interface Unmatched {
  pattern: Pattern;
  fault: PatternFault | undefined;
  /** The paths that it names and that do not exist, from the root, shortest first. */
  missing: string[];
}

export interface Diagnosis {
  cause: string;
  /** `files` is how many the new text matches. With `rename`, it follows that path to its new place. */
  repair?: { text: string; files: number; isSafe: boolean; rename?: Fate };
}

/** Other places that the missing path could mean: the same tail elsewhere, or a name that is spelled alike. */
function guesses({ index }: Project, missing: readonly string[], base: string): [from: string, to: string][] {
  const [first = '', whole = ''] = [missing[0], missing.at(-1)];
  const segments = (below(base, whole) ?? '').split('/');
  const tails =
    segments.map((_, start) => index.endingIn(segments.slice(start).join('/'))).find((found) => found.length > 0) ?? [];
  const alike = nearest(nameOf(first), index.subfolders(parentOf(first)).map(nameOf), nameOf(first).length > 2 ? 2 : 1);
  return [
    ...(alike ? [[first, join(parentOf(first), alike)] as [string, string]] : []),
    ...(tails.length === 1 ? [[whole, tails[0]] as [string, string]] : []),
  ];
}

/** `lost` holds the files that the pattern matched until the uncommitted change removed them. */
export function diagnosePattern(
  project: Project,
  file: MemoryFile,
  { pattern, fault, missing }: Unmatched,
  fates: Map<string, Fate>,
  lost: readonly Change[],
): Diagnosis {
  const repairTo = (texts: string[], isSafe: boolean, rename?: Fate) => {
    const files = reachOf(project, texts, file.base ?? '').length;
    return files > 0 ? { text: texts.join(', '), files, isSafe, rename } : undefined;
  };
  if (fault) {
    const unproven =
      fault.repairs.length > 0 ? { text: fault.repairs.join(', '), files: 0, isSafe: fault.isSafe } : undefined;
    return { cause: fault.cause, repair: repairTo(fault.repairs, fault.isSafe) ?? unproven };
  }
  const base = project.inside(file.base ?? '') ?? '';
  const moved = (from: string, to: string | undefined, rename?: Fate) => {
    const [old, now] = [below(base, from), to && below(base, to)];
    const at = pattern.text.startsWith('/') ? 1 : 0;
    if (!old || !now || !pattern.text.startsWith(old, at) || /[,{}]/.test(now)) return undefined;
    return repairTo(
      [pattern.text.slice(0, at) + now.replace(/[[\]*?]/g, '\\$&') + pattern.text.slice(at + old.length)],
      false,
      rename,
    );
  };
  const [first] = missing;
  const [change] = lost;
  if (change && !missing.some((path) => fates.has(path))) {
    // A pattern such as `**/routes/*.ts` names its folder without saying where it is.
    const segments = pattern.text.split('/');
    const folder = lineage(parentOf(change.path)).findLast(
      (path) => path && segments.includes(nameOf(path)) && !project.index.has(path),
    );
    const fate = fateFrom(folder ?? change.path, project.history.source?.log.tip ?? 'HEAD', undefined, lost);
    const isInPlace =
      folder && fate.movedTo && parentOf(fate.movedTo) === parentOf(folder) && /^[\w.-]+$/.test(nameOf(fate.movedTo));
    const renamed = segments.map((segment) =>
      segment === nameOf(folder ?? '') ? nameOf(fate.movedTo ?? '') : segment,
    );
    const show = (path: string) => project.show(project.absolute(path)) + (folder ? '/' : '');
    return {
      cause: `${show(folder ?? change.path)} was ${describeFate(fate, show)}`,
      repair: isInPlace ? repairTo([renamed.join('/')], false, fate) : undefined,
    };
  }
  if (first === undefined) {
    const deeper = repairTo([pattern.text.replace(/(?<!\*\*)\/([^/]+)$/, '/**/$1')], false);
    return {
      cause: deeper ? 'the files are in subfolders, which a single * does not enter' : 'no file matches this pattern',
      repair: deeper,
    };
  }
  const gone = missing.findLast((path) => fates.get(path)?.movedTo) ?? missing.findLast((path) => fates.has(path));
  const fate = fates.get(gone ?? '');
  const show = (path: string) =>
    project.show(project.absolute(path)) + (pattern.text.includes(`${nameOf(gone ?? first)}/`) ? '/' : '');
  const guess = () =>
    guesses(project, missing, base)
      .map(([from, to]) => moved(from, to))
      .find(Boolean);
  if (!gone || !fate) return { cause: `${show(first)} does not exist`, repair: guess() };
  return {
    cause: `${show(gone)} was ${describeFate(fate, show)}`,
    repair: moved(gone, fate.movedTo, fate) ?? guess(),
  };
}
