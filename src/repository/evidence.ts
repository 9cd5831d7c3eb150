// Evidence as data. Reports and programs read these fields, and never the sentence that was made from them.
import type { Evidence } from '../types.ts';
import { describeFate, type Fate } from './fates.ts';
import type { Past } from './past.ts';
import type { Project } from './project.ts';

const idAt = (past: Past, at: number) => past.commitAt(at) ?? null;

/** How a commit of the evidence reads in a sentence. */
export const nameOfCommit = (commit: string | null | undefined): string => commit?.slice(0, 7) ?? 'this change';

export const nameOfMoment = (past: Past, at: number): string => nameOfCommit(past.commitAt(at));

/** `path` is from the root. */
export const evidenceOfTarget = (project: Project, path: string): Evidence => ({
  target: project.nameOf(project.absolute(path)),
});

/** For what held until the moment `broken`, in a line that dates from `written`. */
export const evidenceOfTime = (past: Past, broken: number, written?: number): Evidence => ({
  ...(written !== undefined && { writtenIn: idAt(past, written) }),
  lastHeldIn: idAt(past, broken - 1),
  brokenIn: idAt(past, broken),
});

/** What became of a path, as data and as the cause of a finding. `mark` follows the names of folders. */
export function lossOf(
  project: Project,
  past: Past,
  fate: Fate,
  mark = '',
): { evidence: Evidence; fact: string; cause: string } {
  const { path, change, successor, parts, at, until } = fate;
  const nameOf = (inside: string) => project.nameOf(project.absolute(inside));
  const fact = `${project.showInside(path)}${mark} was ${describeFate(project, fate, mark)}`;
  const evidence = {
    target: nameOf(path),
    change,
    ...(successor && { successor: nameOf(successor) }),
    ...(parts.length > 0 && { parts: parts.map(nameOf) }),
    ...evidenceOfTime(past, at),
  };
  return { evidence, fact, cause: `${fact} in ${nameOfMoment(past, until)}` };
}
