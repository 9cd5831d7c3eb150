// What the kinds share whose claim is that a file or folder exists.
import { mentionOfPath } from '../memory/renames.ts';
import { isEmptyFolder } from '../repository/empty-folders.ts';
import { lossOf } from '../repository/evidence.ts';
import { type Fate, fateOf, formerFilesAt } from '../repository/fates.ts';
import type { Past } from '../repository/past.ts';
import type { Project } from '../repository/project.ts';
import { type Break, type Fault, type Lead, MAY_BE_UNLISTED, type Silence } from './kind.ts';

/** Also rules out ignored files, submodules and other ways to compose accents. Slow: it reads .gitignore files. */
export const isSurelyAbsent = (project: Project, path: string): boolean =>
  [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])]
    .map((form) => project.absolute(form))
    .every((form) => project.presence(form) === 'absent' || isEmptyFolder(project, form));

/** For a path that history never held. An empty folder may have been made just now, for files to come. */
export const wasNeverThere = (project: Project, path: string): boolean =>
  project.presence(project.absolute(path)) === 'absent' && isSurelyAbsent(project, path);

/** A fault that is yet to get its message. */
type Loss = Pick<Fault, 'evidence' | 'cause' | 'remedy' | 'successor'> & { fact: string };

function faultOf(project: Project, past: Past, fate: Fate): Loss {
  const { path, successor, parts } = fate;
  const heirs = successor ? [successor] : parts;
  return {
    ...lossOf(project, past, fate),
    remedy: `name ${parts.length > 1 ? 'the part that is meant' : 'what took its place'}, or remove the mention`,
    successor: heirs.length > 0 ? { mentions: heirs.map((heir) => mentionOfPath(path, heir)) } : undefined,
  };
}

type Explain = (loss: Loss, fate: Fate, change: Break) => Fault | Silence | Promise<Fault | Silence>;

/** The lead to a file or folder that is gone, if history held it. */
export function removalOf(project: Project, past: Past, path: string, explain: Explain, more?: Partial<Lead>): Lead[] {
  const removed = project.index.has(path) ? [] : formerFilesAt(past, path);
  if (removed.length === 0) return [];
  const trace = async (change: Break) => {
    // A folder may only have left git, as output does when a pattern such as `out/*.js` starts to ignore it.
    if (!isSurelyAbsent(project, path) || project.isUnlisted(project.absolute(change.path))) return MAY_BE_UNLISTED;
    const fate = (await fateOf(project, past, path, change.written)) as Fate;
    return explain(faultOf(project, past, fate), fate, change);
  };
  return [{ search: { removed }, explain: trace, ...more }];
}

/** The removed files and folders among `paths`, the latest first. */
export function latestFirst({ index }: Project, past: Past, paths: readonly string[]): string[] {
  return paths
    .filter((path) => !index.has(path))
    .map((path) => ({ path, at: past.lastChangeAmong(formerFilesAt(past, path)) }))
    .sort((a, b) => b.at - a.at)
    .map(({ path }) => path);
}
