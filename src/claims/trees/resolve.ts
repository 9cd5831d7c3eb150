// Works out which folder a tree is a picture of, and so the path of each entry.

import { leadIns } from '../../markdown/lead-ins.ts';
import type { FileIndex } from '../../repository/file-index.ts';
import { maxBy } from '../../util/collections.ts';
import { isWithin, join, parentOf } from '../../util/paths.ts';
import type { ClaimDocument } from '../document.ts';
import { type Drawing, type Entry, flatten } from './extract.ts';

export interface PlacedEntry {
  entry: Entry;
  /** The folder that it is drawn in, and its own path. Both are from the root. */
  folder: string;
  path: string;
  exists: boolean;
  isOutermost: boolean;
}

/** One way to lay a tree over the repository. It leaves out patterns, and all that is under a missing entry. */
export interface Placement {
  entries: PlacedEntry[];
  found: number;
  /**
   * What speaks for this folder.
   * - `context`: the text or the file's own place points to it.
   * - `title`: it does so if the root is taken for the name of the project.
   * - `entries`: only the entries fit it.
   * - `chance`: they fit other folders too, as those of a template do.
   */
  basis: 'context' | 'title' | 'entries' | 'chance';
  /** The root, if it is taken for the name of the project. */
  title?: Entry;
}

const MOST_VOTERS = 8;
const MOST_FOLDERS_PER_NAME = 40;
const MOST_PLACEMENTS = 3;

export class TreeResolver {
  /** Where a reader would look first: the folders that the introduction names, and those that the file speaks from. */
  private readonly expected: string[];

  constructor(
    private readonly index: FileIndex,
    private readonly file: ClaimDocument,
    private readonly drawing: Drawing,
  ) {
    const { bases } = file;
    const { heading, intro } = leadIns(file.document, drawing.start);
    const words = `${intro?.text.slice(-300) ?? ''} ${heading?.text.slice(0, 300) ?? ''}`.match(/[\w.@/-]+/g) ?? [];
    const named = words
      .filter((word) => word.includes('/'))
      .flatMap((word) => bases.map((base) => join(base, word.replace(/^\.?\/|\/?\.?$/g, ''))))
      .filter((folder) => index.folders.has(folder));
    this.expected = [...new Set([...named, ...bases])];
  }

  /** For each separate tree of the drawing, its likely placements, best first. Only history can choose among several. */
  trees(): Placement[][] {
    const { entries } = this.drawing;
    if (entries.length <= 1) return entries.length === 0 ? [] : [this.placements(entries)];
    // Several trees in one fence mostly start from one folder, but need not.
    const together = this.placements(entries);
    const isThere = new Set(together[0]?.entries.filter(({ exists }) => exists).map(({ entry }) => entry));
    const apart = new Map<Entry, Placement[]>();
    for (const root of entries.filter((one) => !one.isBranch && one.children.length > 0 && !isThere.has(one))) {
      const own = this.placements([root]);
      if ((own[0]?.found ?? 0) > 1) apart.set(root, own);
    }
    if (apart.size === 0) return [together];
    return [this.placements(entries.filter((entry) => !apart.has(entry))), ...apart.values()];
  }

  private placements(entries: readonly Entry[]): Placement[] {
    const [root] = entries;
    const isRooted = root !== undefined && entries.length === 1 && root.children.length > 0 && !root.isBranch;
    if (isRooted && root.name === '') return this.placements(root.children);
    const size = flatten(entries).length;
    const near = this.expected.map((folder) => this.place(entries, folder, 'context'));
    const complete = near.find(({ found }) => found === size);
    if (complete) return [complete];

    const all = [...near, ...this.placedElsewhere(entries), ...(isRooted ? this.placedAsTitle(root) : [])];
    const ranked = all.sort((a, b) => b.found - a.found);
    const best = ranked[0] as Placement;
    const fitsWell = best.found > 1 && best.found * 3 >= best.entries.length * 2;
    if (fitsWell && best.basis === 'context') return [best];
    return [...new Set([maxBy(near, ({ found }) => found) as Placement, ...ranked.slice(0, MOST_PLACEMENTS)])];
  }

  /** A root may be the name of the project, which is no folder in it. */
  private placedAsTitle(title: Entry): Placement[] {
    const { name, shape, children } = title;
    if (this.drawing.form === 'list' || shape === 'file' || /\w\/\w/.test(name)) return [];
    // A nested file would not title its tree with the name of a folder above it, so that tree may be any project's.
    const { home, bases } = this.file;
    return bases.map((folder) => ({
      ...this.place(children, folder, shape !== 'pattern' && isWithin(home, folder) ? 'title' : 'chance'),
      title,
    }));
  }

  private placedElsewhere(entries: readonly Entry[]): Placement[] {
    const placements = this.foldersHolding(entries)
      .filter((folder) => !this.expected.includes(folder))
      .map((folder) => this.place(entries, folder, 'entries'))
      .sort((a, b) => b.found - a.found);
    const [best, next] = placements;
    const isClear = best && (next?.found ?? 0) * 3 < best.found * 2;
    return placements.map((one) => (isClear && one === best ? one : { ...one, basis: 'chance' }));
  }

  /** The folders anywhere in the repository that hold one of the first entries. */
  private foldersHolding(entries: readonly Entry[]): string[] {
    const voters = entries.filter(({ name, shape }) => name && shape !== 'pattern').slice(0, MOST_VOTERS);
    const folders = voters.flatMap(({ name }) =>
      this.index
        .endingIn(name)
        .slice(0, MOST_FOLDERS_PER_NAME)
        .map((path) => parentOf(`${path.slice(0, -name.length)}_`)),
    );
    return [...new Set(folders)];
  }

  private place(outermost: readonly Entry[], base: string, basis: Placement['basis']): Placement {
    const placement: Placement = { entries: [], found: 0, basis };
    const visit = (entries: readonly Entry[], folder: string) => {
      for (const entry of entries) {
        if (entry.shape === 'pattern' && !this.index.has(join(folder, entry.name))) continue;
        // Some trees spell out each entry in full.
        const path =
          entry.name.startsWith(`${folder}/`) && !this.index.has(join(folder, entry.name))
            ? entry.name
            : join(folder, entry.name);
        const exists = this.index.has(path);
        placement.entries.push({ entry, folder, path, exists, isOutermost: entries === outermost });
        placement.found += Number(exists);
        if (this.index.folders.has(path)) visit(entry.children, path);
      }
    };
    visit(outermost, base);
    return placement;
  }
}
