import type { ProjectModel } from '../memory/project-model.ts';
import type { Change } from '../tree/raw-diff.ts';
import { groupBy } from '../util/collections.ts';
import { type Diagnostic, noteGrowth, SEVERITIES } from './findings.ts';

/** Gives the present path of a file of the base. Both are from the root. */
export function moverOf(changes: readonly Change[]): (path: string) => string {
  const moves = new Map(changes.flatMap(({ path, movedTo }) => (movedTo ? [[path, movedTo]] : [])));
  // A staged move may be followed by one that is not staged.
  return (path) => moves.get(moves.get(path) ?? path) ?? moves.get(path) ?? path;
}

/** The same for absolute paths. */
export function renamer({ project }: ProjectModel, changes: readonly Change[]): (path: string) => string {
  const moved = moverOf(changes);
  return (path) => {
    const inside = project.inside(path);
    return inside ? project.absolute(moved(inside)) : path;
  };
}

/** What tells one finding from another. */
export type ComparedFinding = Pick<Diagnostic, 'rule' | 'path' | 'identity' | 'severity' | 'excerpt' | 'size'> & {
  pins?: Diagnostic['pins'] | undefined;
};

/** The size of a whole session is shown at its largest file, but is the same finding at another one. */
const keyOf = ({ rule, identity, size }: ComparedFinding, path: string): string =>
  `${rule}\0${size?.of ? '' : path}\0${identity}`;

function breaksNoMorePins(finding: ComparedFinding, old: ComparedFinding): boolean {
  const [now = [], then = []] = [finding, old].map(({ pins = [] }) => pins.filter(({ state }) => state === 'broken'));
  return now.length <= then.length && now.every((pin) => then.some(({ quote }) => quote === pin.quote));
}

/** The findings that the base lacks, by rule, file and value. One that is more severe, or has another broken pin, is new too. */
export function newFindings<Found extends ComparedFinding>(
  before: readonly ComparedFinding[],
  after: readonly Found[],
  rename: (path: string) => string,
): Found[] {
  const old = groupBy(before, (finding) => keyOf(finding, rename(finding.path)));
  const rank = ({ severity }: ComparedFinding) => SEVERITIES.indexOf(severity);
  const takeTwin = (finding: Found, fits: (other: ComparedFinding) => boolean) => {
    const twins = old.get(keyOf(finding, finding.path)) ?? [];
    const at = twins.findIndex(
      (other) => rank(other) <= rank(finding) && breaksNoMorePins(finding, other) && fits(other),
    );
    return at >= 0 && twins.splice(at, 1).length > 0;
  };
  // Of several findings with one value, those on unchanged lines are the old ones.
  return after
    .filter((finding) => !takeTwin(finding, ({ excerpt }) => excerpt?.text === finding.excerpt?.text))
    .filter((finding) => !takeTwin(finding, () => true));
}

/** The sizes that were over their limit in the base already, and have grown. */
export function grownFindings(
  before: readonly ComparedFinding[],
  after: readonly Diagnostic[],
  rename: (path: string) => string,
): Diagnostic[] {
  const sizes = new Map(before.map((finding) => [keyOf(finding, rename(finding.path)), finding.size?.shared]));
  return after.filter((finding) =>
    noteGrowth(finding, sizes.get(keyOf(finding, finding.path)) ?? Infinity, 'in this change'),
  );
}
