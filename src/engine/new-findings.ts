import type { ProjectModel } from '../memory/project-model.ts';
import type { Change } from '../tree/raw-diff.ts';
import { groupBy } from '../util/collections.ts';
import { type Diagnostic, SEVERITIES } from './findings.ts';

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
export type ComparedFinding = Pick<Diagnostic, 'rule' | 'path' | 'identity' | 'severity' | 'excerpt'>;

/** The findings that the base lacks, by rule, file and value. One that has become more severe is new too. */
export function newFindings<Found extends ComparedFinding>(
  before: readonly ComparedFinding[],
  after: readonly Found[],
  rename: (path: string) => string,
): Found[] {
  const keyOf = ({ rule, identity }: ComparedFinding, path: string) => `${rule}\0${path}\0${identity}`;
  const old = groupBy(before, (finding) => keyOf(finding, rename(finding.path)));
  const rank = ({ severity }: ComparedFinding) => SEVERITIES.indexOf(severity);
  const takeTwin = (finding: Found, fits: (other: ComparedFinding) => boolean) => {
    const twins = old.get(keyOf(finding, finding.path)) ?? [];
    const at = twins.findIndex((other) => rank(other) <= rank(finding) && fits(other));
    return at >= 0 && twins.splice(at, 1).length > 0;
  };
  // Of several findings with one value, those on unchanged lines are the old ones.
  return after
    .filter((finding) => !takeTwin(finding, ({ excerpt }) => excerpt?.text === finding.excerpt?.text))
    .filter((finding) => !takeTwin(finding, () => true));
}
