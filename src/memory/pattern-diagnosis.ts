// Why a pattern of `paths` matches no file, and what to write instead.

import type { PatternFault } from '../loading/pattern-faults.ts';
import { reachOf } from '../loading/reach.ts';
import type { Pattern } from '../loading/scope.ts';
import { lossOf } from '../repository/evidence.ts';
import { type Fate, fateOf, formerFilesAt } from '../repository/fates.ts';
import type { Past } from '../repository/past.ts';
import type { Project } from '../repository/project.ts';
import type { Evidence } from '../types.ts';
import { meantBy } from '../util/nearest.ts';
import { below, join, lineage, nameOf, parentOf } from '../util/paths.ts';
import type { MemoryFile } from './memory-file.ts';
import { whenLineWritten } from './renames.ts';

/** What is known of a dead pattern before history is asked. */
export interface Unmatched {
  pattern: Pattern;
  fault: PatternFault | undefined;
  /** The paths that it names and that do not exist, from the root, shortest first. */
  missing: string[];
}

export interface Diagnosis {
  cause: string;
  /** Set where history held what the pattern names. */
  fact?: string;
  evidence?: Evidence;
  fate?: Fate;
  /** `files` is how many the new text matches. */
  repair?: { text: string; files: number; isSafe: boolean } | undefined;
}

/** What a path that never existed could mean: a name that it misspells, or the same tail elsewhere. */
function guesses({ index }: Project, missing: readonly string[], base: string): [from: string, to: string][] {
  const [first = '', whole = ''] = [missing[0], missing.at(-1)];
  const segments = (below(base, whole) ?? '').split('/');
  const tails =
    segments.map((_, start) => index.endingIn(segments.slice(start).join('/'))).find((found) => found.length > 0) ?? [];
  const alike = meantBy(nameOf(first), index.subfolders(parentOf(first)).map(nameOf));
  return [
    ...(alike ? [[first, join(parentOf(first), alike)] as [string, string]] : []),
    ...(tails.length === 1 ? [[whole, tails[0]] as [string, string]] : []),
  ];
}

/** `lost` holds the removed files that the pattern matched, the latest first. */
export async function diagnosePattern(
  project: Project,
  past: Past,
  file: MemoryFile,
  { pattern, fault, missing, lost }: Unmatched & { lost: readonly string[] },
): Promise<Diagnosis> {
  const repairTo = (texts: string[], isSafe = false) => {
    const files = reachOf(project, texts, file.base ?? '').length;
    return files > 0 ? { text: texts.join(', '), files, isSafe } : undefined;
  };
  if (fault) {
    const unproven =
      fault.repairs.length > 0 ? { text: fault.repairs.join(', '), files: 0, isSafe: fault.isSafe } : undefined;
    return { cause: fault.cause, repair: repairTo(fault.repairs, fault.isSafe) ?? unproven };
  }
  const base = project.inside(file.base ?? '') ?? '';
  const moved = (from: string, to: string | undefined) => {
    const [old, now] = [below(base, from), to && below(base, to)];
    const at = pattern.text.startsWith('/') ? 1 : 0;
    if (!old || !now || !pattern.text.startsWith(old, at) || /[,{}]/.test(now)) return undefined;
    return repairTo([
      pattern.text.slice(0, at) + now.replace(/[[\]*?]/g, '\\$&') + pattern.text.slice(at + old.length),
    ]);
  };
  const traced = async (paths: readonly string[]) => {
    const since = paths.length > 0 ? await whenLineWritten(project, past, file, pattern.span) : past.now;
    return (await Promise.all(paths.map((path) => fateOf(project, past, path, since)))).filter((fate) => !!fate);
  };
  const fatesOf = async (paths: readonly string[]) => (await project.history.ask(() => traced(paths))) ?? [];
  const told = (fate: Fate, repair: Diagnosis['repair']): Diagnosis => {
    const isFolder = !past.former.hasFile(fate.path) && pattern.text.includes(`${nameOf(fate.path)}/`);
    return { ...lossOf(project, past, fate, isFolder ? '/' : ''), fate, repair };
  };
  // The deepest path that history held tells most: a folder above it may have gone another way.
  const fate = (await fatesOf(missing.filter((path) => formerFilesAt(past, path).length > 0).slice(-1)))[0];
  if (fate) return told(fate, moved(fate.path, fate.successor));
  const deeper = missing.length > 0 ? undefined : repairTo([pattern.text.replace(/(?<!\*\*)\/([^/]+)$/, '/**/$1')]);
  const [last] = lost;
  if (last) {
    // A pattern such as `**/routes/*.ts` names its folder without saying where it is.
    const segments = pattern.text.split('/');
    const folder = lineage(parentOf(last)).findLast(
      (path) => path && segments.includes(nameOf(path)) && !project.index.has(path),
    );
    const [own] = await fatesOf([folder ?? last]);
    const heir = folder && own?.successor && parentOf(own.successor) === parentOf(folder) ? nameOf(own.successor) : '';
    const renamed = segments.map((segment) => (segment === nameOf(folder ?? '') ? heir : segment));
    const repair = /^[\w.-]+$/.test(heir) ? repairTo([renamed.join('/')]) : undefined;
    if (own && (repair || !deeper)) return told(own, repair);
  }
  const [first] = missing;
  if (deeper) return { cause: 'the files are in subfolders, which a single * does not enter', repair: deeper };
  if (first === undefined) return { cause: 'no file matches this pattern' };
  return {
    cause: `${project.showInside(first)}${pattern.text.includes(`${nameOf(first)}/`) ? '/' : ''} does not exist`,
    repair: guesses(project, missing, base)
      .map(([from, to]) => moved(from, to))
      .find(Boolean),
  };
}
