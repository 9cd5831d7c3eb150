// Decides which missing entries of a tree are faults: by time first, and then by how much of the tree holds.

import type { MemoryFile } from '../../memory/memory-file.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { Fate } from '../../repository/history.ts';
import { maxBy, once } from '../../util/collections.ts';
import { extensionOf, isWithin, nameOf } from '../../util/paths.ts';
import { claimAt, disproved, excused, holds, MAY_BE_UNLISTED, showPathIn, unknown } from '../claim.ts';
import { isSurelyAbsent } from '../paths/resolve.ts';
import type { PlaceClaim, PlaceVerdict } from '../place-verdict.ts';
import { type Drawing, flatten } from './extract.ts';
import { goneFromTree, type Removal, removalOf, removedBelow } from './removed.ts';
import type { PlacedEntry, Placement } from './resolve.ts';
import { introducedAs, isCalledAbsent } from './wording.ts';

const IN_PLACE = 'it exists where the tree shows it';
const REPORTED_ABOVE = 'it is part of a fault that is reported further up in the tree';

/** Whether the tree tells more about a name than the name does alone, even though the verdict is silent. */
export const isSettledByTree = ({ outcome, reason }: PlaceVerdict): boolean =>
  outcome === 'excused' || reason === IN_PLACE || reason === REPORTED_ABOVE;

/** A tree is about this repository if this many entries hold. */
const FEWEST_RIGHT = 3;
/** With this many wrong entries, and more wrong than right, a tree gets one finding. */
const FEWEST_WRONG = 4;
/** No template matches a folder this closely by chance: so many entries, and nine in ten of all. */
const FEWEST_FOR_LIKENESS = 8;
const MOST_NAMED = 4;

interface MissingEntry extends PlacedEntry {
  claim: PlaceClaim;
  removal: Removal | undefined;
}

/** How many entries these are, with all that is drawn in them. */
const sizeOf = (placed: readonly PlacedEntry[]) => flatten(placed.map(({ entry }) => entry)).length;

export class TreeJudge {
  private readonly introduction = once(() => introducedAs(this.file.document, this.drawing.start));

  constructor(
    private readonly model: ProjectModel,
    private readonly file: MemoryFile,
    private readonly drawing: Drawing,
    private readonly bases: readonly string[],
  ) {}

  /** Asks history before it first waits, so that all trees share one git call. */
  async judge(placements: readonly Placement[]): Promise<PlaceVerdict[]> {
    const { project } = this.model;
    const absent = ({ entries }: Placement) => entries.filter(({ exists }) => !exists);
    const fates = await project.history.fatesOf(placements.flatMap(absent).map(({ path }) => path));
    const weigh = (one: Placement) => one.found + this.weightOfRemoved(absent(one), fates);
    const placement = maxBy(placements, (one) => weigh(one) + (one.basis === 'context' ? 0.25 : 0));
    if (!placement) return [];

    const claimed = placement.entries.filter(({ isOutermost }) => !isOutermost || this.drawing.form === 'drawn');
    const missing = await Promise.all(
      claimed.filter(({ exists }) => !exists).map((placed) => this.withHistory(placed, fates)),
    );
    const verdicts = await this.judgeMissing(placement, missing);
    const faulty = new Set(
      verdicts.filter(({ fault, reason }) => fault || reason === REPORTED_ABOVE).map(({ claim }) => claim),
    );
    const { title } = placement;
    return [
      ...(title ? [excused(this.claimOf({ entry: title }), 'it stands for the folder that the tree shows')] : []),
      ...claimed.filter(({ exists }) => exists).map((placed) => holds(this.claimOf(placed), IN_PLACE)),
      ...verdicts,
      ...missing.flatMap(({ entry, claim }) =>
        flatten(entry.children).map((child) =>
          unknown(this.claimOf({ entry: child }), faulty.has(claim) ? REPORTED_ABOVE : 'its folder was not found'),
        ),
      ),
    ];
  }

  /** What is drawn in a folder that history held counts half, since it was not looked up. */
  private weightOfRemoved(absent: readonly PlacedEntry[], fates: ReadonlyMap<string, Fate>): number {
    const removed = absent.filter(({ path }) => fates.has(path));
    return (removed.length + sizeOf(removed)) / 2;
  }

  private claimOf({ entry }: Pick<PlacedEntry, 'entry'>): PlaceClaim {
    return claimAt('path', this.file, entry.span);
  }

  private async withHistory(placed: PlacedEntry, fates: ReadonlyMap<string, Fate>): Promise<MissingEntry> {
    const { entry, folder, path } = placed;
    const claim = this.claimOf(placed);
    // A tree may leave out the folders on the way to a file.
    const mayBeDeeper = entry.shape === 'file' && !this.introduction();
    const fate =
      fates.get(path) ?? (mayBeDeeper ? await removedBelow(this.model.project, folder, entry.name) : undefined);
    return { ...placed, claim, removal: await removalOf(this.model, this.file, claim, fate) };
  }

  private async judgeMissing(placement: Placement, missing: readonly MissingEntry[]): Promise<PlaceVerdict[]> {
    const verdicts: (PlaceVerdict | Promise<PlaceVerdict>)[] = [];
    const wrong: MissingEntry[] = [];
    // An entry that was true counts as right, so that a rename does not change the verdict on its neighbours.
    const right = [
      ...placement.entries.filter(({ exists }) => exists),
      ...missing.filter(({ removal }) => removal?.wasTrue),
    ];
    const isLikeness = right.length >= FEWEST_FOR_LIKENESS && right.length * 10 >= placement.entries.length * 9;
    for (const one of missing) {
      const silence = this.excuse(one, isLikeness);
      if (silence) verdicts.push(silence);
      else if (one.removal?.wasTrue) verdicts.push(goneFromTree(this.model, one.claim, one.removal.fate));
      else wrong.push(one);
    }
    return Promise.all([...verdicts, ...this.judgeByNeighbours(placement, right, wrong)]);
  }

  /** The verdict on a missing entry that is no fault, whatever its neighbours are. */
  private excuse(missing: MissingEntry, isLikeness: boolean): PlaceVerdict | undefined {
    const { project } = this.model;
    const { claim, entry, removal } = missing;
    if (!removal) {
      const doubt = this.doubtAbout(missing);
      if (doubt) return unknown(claim, doubt);
    } else if (removal.fate.isTransient)
      return unknown(claim, 'it has come and gone several times, so it may come back');
    if (!removal?.wasTrue) {
      if (isCalledAbsent(this.file.document, entry))
        return excused(claim, 'its comment calls it generated, optional, planned or removed');

      if (this.introduction() === 'other-time' || (this.introduction() === 'template' && !isLikeness))
        return excused(claim, 'the text gives the tree as an example, a plan or an output');
    }
    const path = removal?.fate.path ?? missing.path;
    // A folder that history never held may have been made just now, for files to come.
    const isNew = !removal && project.presence(project.absolute(path)) === 'present';
    const isAbsent = !isNew && isSurelyAbsent(project, { base: '', path });
    return isAbsent ? undefined : unknown(claim, MAY_BE_UNLISTED);
  }

  /** Why an entry that history never held may still be right. */
  private doubtAbout({ entry, folder, path, isOutermost }: MissingEntry): string | undefined {
    const { index } = this.model.project;
    const { name, shape } = entry;
    if (/[[\]]/.test(name)) return 'history does not show it, and it may be a placeholder';
    if (shape === 'word' && entry.children.length === 0) return 'history does not show it, and it may be no path';
    if (shape === 'file' && !index.hasExtension(extensionOf(name)))
      return 'history does not show it, and no file has this extension';
    if (this.drawing.entries.every((one) => !one.isBranch && one.children.length === 0))
      return 'history does not show it, and a plain list of paths need not say that they exist';
    const isLoose = this.drawing.form === 'list' || (isOutermost && !entry.isBranch);
    if (index.endingIn(name).some((other) => isLoose || (shape === 'file' && isWithin(folder, other) && folder !== '')))
      return 'it may be short for a path that ends in this name';
    if (name.includes('/') && this.bases.some((base) => index.has(base ? `${base}/${name}` : name)))
      return 'it exists if it is counted from another folder';
    return shape !== 'file' && index.filesWithStem(nameOf(path)).some((other) => other.startsWith(`${path}.`))
      ? 'it names a module that exists'
      : undefined;
  }

  private judgeByNeighbours(
    placement: Placement,
    right: readonly PlacedEntry[],
    wrong: readonly MissingEntry[],
  ): (PlaceVerdict | Promise<PlaceVerdict>)[] {
    const { basis } = placement;
    const held = right.length + wrong.filter(({ removal }) => removal).length;
    const isThisFolder = basis === 'context' || (basis === 'title' && held >= 2 * FEWEST_RIGHT);
    if (isThisFolder && held > 1 && wrong.length >= FEWEST_WRONG && sizeOf(wrong) > right.length)
      return this.wrongTree(wrong, right.length);
    const foldersWithRight = new Set(right.map(({ folder }) => folder));
    const isNearlyRight = basis !== 'chance' && right.length >= wrong.length * 3;
    return wrong.map((one) => {
      if (one.removal && (isThisFolder || (basis !== 'chance' && right.length > 1)))
        return goneFromTree(this.model, one.claim, one.removal.fate);
      const neighboursHold = isNearlyRight || (isThisFolder && foldersWithRight.has(one.folder));
      return neighboursHold && right.length >= FEWEST_RIGHT
        ? this.notInTree(one)
        : unknown(one.claim, 'too little of the tree holds to tell that it shows this repository');
    });
  }

  private notInTree({ claim, path }: MissingEntry): PlaceVerdict {
    const { project } = this.model;
    const show = showPathIn(project);
    const [namesake, another] = project.index.endingIn(nameOf(path));
    const hint = namesake && !another ? `; there is ${show(namesake)}` : '';
    return disproved(claim, `${show(path)} does not exist, though other entries of the tree do${hint}`, {
      type: 'not-in-tree',
    });
  }

  private wrongTree(wrong: readonly MissingEntry[], right: number): PlaceVerdict[] {
    const show = showPathIn(this.model.project);
    const named = wrong.slice(0, MOST_NAMED).map(({ path }) => show(path));
    const more = wrong.length > MOST_NAMED ? ` and ${wrong.length - MOST_NAMED} more` : '';
    const reason = `${sizeOf(wrong)} of ${sizeOf(wrong) + right} entries do not exist: ${named.join(', ')}${more}`;
    return wrong.map(({ claim }, at) =>
      at === 0 ? disproved(claim, reason, { type: 'wrong-tree' }) : unknown(claim, REPORTED_ABOVE),
    );
  }
}
