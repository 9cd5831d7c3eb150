// What became of a file or folder that is gone. It has a successor only if most of it went to one new place.
import { groupBy, remember } from '../util/collections.ts';
import { below, isWithin, nameOf, parentOf } from '../util/paths.ts';
import { listOf } from '../util/words.ts';
import { heirsOf } from './heirs.ts';
import type { Past } from './past.ts';
import type { Project } from './project.ts';

/** Paths are from the root. */
export interface Fate {
  path: string;
  /** The moment at which it lost its name. */
  at: number;
  /** The moment of the last step of its way. It is later than `at` if it moved on. */
  until: number;
  /** `merged`: into a place that is mostly something else. `replaced`: a file of its name came as it went. */
  change: 'deleted' | 'renamed' | 'split' | 'merged' | 'replaced';
  /** Where it is today. Set only if it was renamed. */
  successor?: string | undefined;
  /** Where its parts are today, the largest first. */
  parts: string[];
  /** Git saw the rename, and nothing else went to the successor or from the path. */
  isCertain: boolean;
}

type Way = Pick<Fate, 'change' | 'successor' | 'parts' | 'isCertain'>;

const MOST_MOVES = 10;
/** How many commits are read of those that emptied a folder bit by bit. */
const MOST_STEPS = 30;

const DELETED: Way = { change: 'deleted', parts: [], isCertain: false };

/** The files that a missing path held: the file itself, or those in the folder, whichever went last. */
export function formerFilesAt(past: Past, path: string): string[] {
  const inFolder = path === '' ? [] : past.former.filesIn(path);
  const isFile =
    past.former.hasFile(path) && inFolder.every((file) => past.lastChangeOf(file) < past.lastChangeOf(path));
  return isFile ? [path] : inFolder;
}

/** How many of these files there were, after each change of their number. */
function countsOver(past: Past, files: readonly string[]): number[] {
  const steps = new Map<number, number>();
  for (const versions of files.map((file) => past.versionsOf(file)))
    for (const [place, { at, id }] of versions.entries())
      if (!id || !versions[place - 1]?.id) steps.set(at, (steps.get(at) ?? 0) + (id ? 1 : -1));
  let count = 0;
  return [...steps]
    .sort(([a], [b]) => a - b)
    .map(([, step]) => {
      count += step;
      return count;
    });
}

/** Whether a path has come and gone again and again, like a folder for work in progress. */
export function comesAndGoes(past: Past, path: string): boolean {
  const files = formerFilesAt(past, path);
  // A file that was deleted, restored and deleted again is just gone.
  return countsOver(past, files).filter((count) => count === 0).length >= (files[0] === path ? 3 : 2);
}

async function wayOfFile(project: Project, past: Past, path: string, at: number): Promise<Way> {
  const successor = (await past.movesAt(at)).get(path);
  if (successor) return { change: 'renamed', successor, parts: [], isCertain: true };
  const { shares, namesakes } = await heirsOf(project, past, path, at);
  const [largest, next] = shares;
  if (largest && largest.share > 0.5 && largest.isNew && !next)
    return { change: 'renamed', successor: largest.path, parts: [], isCertain: false };
  const parts = largest ? shares.map((heir) => heir.path) : namesakes;
  const change = !largest ? 'replaced' : largest.share > 0.5 && !next ? 'merged' : 'split';
  return parts.length > 0 ? { change, parts, isCertain: false } : DELETED;
}

/** The folder that takes the place of `folder`, going by one of its files. */
function destinationOf(folder: string, from: string, to: string): string {
  const [inner, place] = [parentOf(below(folder, from) ?? ''), `/${parentOf(to)}/`];
  // The folders inside it may have been renamed along with it, but seldom the outermost.
  const cut = inner
    ? [inner, inner.split('/', 1)[0]].map((rest) => place.lastIndexOf(`/${rest}/`)).find((at) => at >= 0)
    : undefined;
  return place.slice(1, cut ?? -1);
}

async function wayOfFolder(project: Project, past: Past, folder: string, at: number, since: number): Promise<Way> {
  const all = formerFilesAt(past, folder);
  const byMoment = groupBy(all, (file) => past.lastChangeOf(file));
  const last = byMoment.get(at) ?? [];
  const earlier = [...byMoment].filter(([moment]) => moment > since && moment < at).sort(([a], [b]) => b - a);
  const movesIn = async ([moment, files]: [number, string[]]) => {
    const moves = await past.movesAt(moment);
    const taken = new Set(moves.values());
    // Git does not pair a file that changed much on its way, but it keeps its name.
    const arrivals = files.every((file) => moves.has(file)) ? [] : past.changedAt(moment, 'new');
    const byName = groupBy(
      arrivals.filter((path) => !taken.has(path) && !past.idAt(path, moment - 1)),
      nameOf,
    );
    const known = new Set(
      files.flatMap((file) => (moves.has(file) ? destinationOf(folder, file, moves.get(file) ?? '') : [])),
    );
    return files.flatMap((file) => {
      const to =
        moves.get(file) ?? byName.get(nameOf(file))?.find((path) => known.has(destinationOf(folder, file, path)));
      return to && !isWithin(folder, to) ? { to, place: destinationOf(folder, file, to) } : [];
    });
  };
  const steps: [number, string[]][] = [[at, last], ...earlier.slice(0, MOST_STEPS)];
  const [lastMoves = [], ...earlierMoves] = await Promise.all(steps.map(movesIn));
  const moves = [lastMoves, ...earlierMoves].flat();
  const places = [...groupBy(moves, ({ place }) => place)].sort(([, a], [, b]) => b.length - a.length);
  const [best, next] = places;
  if (!best) return DELETED;
  const [place, { length: moved }] = best;
  // Files that were deleted on the way to the last step were no part of what moved.
  const size = moves.length + last.length - lastMoves.length;
  const parts = places.map(([one]) => one);
  if (moved * 2 < size + Number(!!next)) return { change: 'split', parts, isCertain: false };
  const own = new Set(moves.map(({ to }) => to));
  const arrivals = new Set((await past.movesAt(at)).values());
  const others = [...project.index.filesIn(place), ...past.former.filesIn(place)].filter(
    (file) => !own.has(file) && past.idAt(file, at) && (past.idAt(file, at - 1) || arrivals.has(file)),
  );
  if (others.length >= moved || place === '') return { change: next ? 'split' : 'merged', parts, isCertain: false };
  return { change: 'renamed', successor: place, parts: [], isCertain: !next && others.length === 0 };
}

async function trace(
  project: Project,
  past: Past,
  path: string,
  since: number,
  moves: number,
): Promise<Fate | undefined> {
  const files = formerFilesAt(past, path);
  if (files.length === 0) return undefined;
  const at = past.lastChangeAmong(files);
  const way = await (files[0] === path
    ? wayOfFile(project, past, path, at)
    : wayOfFolder(project, past, path, at, since));
  const follow = async (next: string) => (moves > 1 ? trace(project, past, next, at, moves - 1) : undefined);
  if (way.successor && !project.index.has(way.successor)) {
    const then = await follow(way.successor);
    return { until: at, ...(then ?? DELETED), path, at, isCertain: way.isCertain && !!then?.isCertain };
  }
  const today = await Promise.all(
    way.parts.map(async (part) => {
      const then = project.index.has(part) ? undefined : await follow(part);
      return [part, then?.successor ?? [], then?.parts ?? []].flat().filter((one) => project.index.has(one));
    }),
  );
  const parts = [...new Set(today.flat())];
  return { ...(way.successor || parts.length > 0 ? way : DELETED), path, at, until: at, parts };
}

const known = new WeakMap<Past, Map<string, Promise<Fate | undefined>>>();

/** Undefined if history never held the path. A folder is followed as it was at the moment `since`, or else at its end. */
export const fateOf = (project: Project, past: Past, path: string, since = past.now): Promise<Fate | undefined> =>
  remember(
    remember(known, past, () => new Map()),
    `${since} ${path}`,
    () => trace(project, past, path, since, MOST_MOVES),
  );

/** "renamed to src/a.ts", or "split into src/a/, src/b/". */
export function describeFate(project: Project, { change, successor, parts }: Fate, folderMark = ''): string {
  if (successor) return `renamed to ${project.showInside(successor)}${folderMark}`;
  const places = listOf(parts.map((part) => project.showInside(part) + (project.index.hasFile(part) ? '' : '/')));
  if (change === 'split') return parts.length > 1 ? `split into ${places}` : `in part moved to ${places}`;
  return change === 'deleted' ? change : `${change === 'merged' ? 'merged into' : 'replaced by'} ${places}`;
}
