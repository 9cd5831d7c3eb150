// How well a tree that was laid over the repository fits it, which decides what its missing entries prove.

import { formerFilesAt } from '../../repository/fates.ts';
import type { Past } from '../../repository/past.ts';
import type { Project } from '../../repository/project.ts';
import { maxBy } from '../../util/collections.ts';
import { extensionOf, isWithin, join, nameOf } from '../../util/paths.ts';
import type { ClaimDocument } from '../document.ts';
import { latestFirst } from '../removed.ts';
import { type Drawing, flatten } from './extract.ts';
import type { PlacedEntry, Placement } from './resolve.ts';

/** How many entries these are, with all that is drawn in them. */
export const sizeOf = (placed: readonly PlacedEntry[]): number => flatten(placed.map(({ entry }) => entry)).length;

/** Only history can choose among placements. What is drawn in a folder that it held counts half, since that was not looked up. */
export function bestOf(placements: readonly Placement[], past: Past | undefined): Placement | undefined {
  return maxBy(placements, ({ entries, found, basis }) => {
    const removed = entries.filter(({ exists, path }) => !exists && past && formerFilesAt(past, path).length > 0);
    return found + (removed.length + sizeOf(removed)) / 2 + (basis === 'context' ? 0.25 : 0);
  });
}

/** The latest file of this name that was removed anywhere below `folder`, if none is left there. */
export function removedBelow(project: Project, past: Past, folder: string, name: string): string | undefined {
  const isBelow = (path: string) => isWithin(folder, path);
  if (project.index.endingIn(name).some(isBelow)) return undefined;
  const files = past.former.endingIn(name).filter((path) => isBelow(path) && past.former.hasFile(path));
  return latestFirst(project, past, files)[0];
}

/** Why an entry that history never held may still be right. */
export function doubtAbout(
  { index }: Project,
  { bases }: ClaimDocument,
  drawing: Drawing,
  { entry, folder, path, isOutermost }: PlacedEntry,
): string | undefined {
  const { name, shape } = entry;
  if (/[[\]]/.test(name)) return 'history does not show it, and it may be a placeholder';
  if (shape === 'word' && entry.children.length === 0) return 'history does not show it, and it may be no path';
  if (shape === 'file' && !index.hasExtension(extensionOf(name)))
    return 'history does not show it, and no file has this extension';
  if (drawing.entries.every((one) => !one.isBranch && one.children.length === 0))
    return 'history does not show it, and a plain list of paths need not say that they exist';
  const isLoose = drawing.form === 'list' || (isOutermost && !entry.isBranch);
  if (index.endingIn(name).some((other) => isLoose || (shape === 'file' && isWithin(folder, other) && folder !== '')))
    return 'it may be short for a path that ends in this name';
  if (name.includes('/') && bases.some((base) => index.has(join(base, name))))
    return 'it exists if it is counted from another folder';
  return shape !== 'file' && index.filesWithStem(nameOf(path)).some((other) => other.startsWith(`${path}.`))
    ? 'it names a module that exists'
    : undefined;
}

/** A tree is about this repository if this many entries hold. */
const FEWEST_RIGHT = 3;
/** With this many wrong entries, and more wrong than right, a tree gets one finding. */
const FEWEST_WRONG = 4;
/** No template matches a folder this closely by chance: so many entries, and nine in ten of all. */
const FEWEST_FOR_LIKENESS = 8;

/** `right` also holds the entries that history held, so that a rename does not change the verdict on their neighbours. */
export const isLikeness = ({ entries }: Placement, right: readonly PlacedEntry[]): boolean =>
  right.length >= FEWEST_FOR_LIKENESS && right.length * 10 >= entries.length * 9;

/** `wrong` are the entries that never existed, and that nothing excuses. */
export function surveyOf({ basis, found }: Placement, right: readonly PlacedEntry[], wrong: readonly PlacedEntry[]) {
  const isThisFolder = basis === 'context' || (basis === 'title' && right.length >= 2 * FEWEST_RIGHT);
  const foldersWithRight = new Set(right.map(({ folder }) => folder));
  const isNearlyRight = basis !== 'chance' && right.length >= wrong.length * 3;
  return {
    showsThisRepository: isThisFolder || (basis !== 'chance' && found > 1),
    isMostlyWrong: isThisFolder && right.length > 1 && wrong.length >= FEWEST_WRONG && sizeOf(wrong) > right.length,
    neighboursHold: ({ folder }: PlacedEntry) =>
      right.length >= FEWEST_RIGHT && (isNearlyRight || (isThisFolder && foldersWithRight.has(folder))),
  };
}
