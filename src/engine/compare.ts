// What a change does to the findings and to what Claude loads.
import { isScoped } from '../loading/walk.ts';
import type { MemoryFile } from '../memory/memory.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import type { Change } from '../tree/changes.ts';
import type { ContextChange, FileChange, FileState } from '../types.ts';
import { groupBy } from '../util/collections.ts';
import { type Diagnostic, SEVERITIES } from './findings.ts';

/** Gives the present path of a file of the base. Both are absolute. */
export function renamer({ project }: ProjectModel, changes: readonly Change[]): (path: string) => string {
  const moves = new Map(
    changes.flatMap(({ path, movedTo }) => (movedTo ? [[project.absolute(path), project.absolute(movedTo)]] : [])),
  );
  // A staged move may be followed by one that is not staged.
  return (path) => moves.get(moves.get(path) ?? path) ?? moves.get(path) ?? path;
}

/** The findings that the base lacks, by rule, file and value. One that has become more severe is new too. */
export function newFindings(
  before: readonly Diagnostic[],
  after: readonly Diagnostic[],
  rename: (path: string) => string,
): Diagnostic[] {
  const keyOf = ({ rule, identity }: Diagnostic, path: string) => `${rule}\0${path}\0${identity}`;
  const old = groupBy(before, (finding) => keyOf(finding, rename(finding.path)));
  const rank = ({ severity }: Diagnostic) => SEVERITIES.indexOf(severity);
  const claim = (finding: Diagnostic, fits: (other: Diagnostic) => boolean) => {
    const twins = old.get(keyOf(finding, finding.path)) ?? [];
    const at = twins.findIndex((other) => rank(other) <= rank(finding) && fits(other));
    return at >= 0 && twins.splice(at, 1).length > 0;
  };
  // Of several findings with one value, those on unchanged lines are the old ones.
  return after
    .filter((finding) => !claim(finding, ({ excerpt }) => excerpt?.text === finding.excerpt?.text))
    .filter((finding) => !claim(finding, () => true));
}

function stateOf({ memory }: ProjectModel, file: MemoryFile | undefined): FileState {
  if (!file || file.loads === 'never') return { loads: 'never', tokens: 0, reach: 0 };
  return { loads: file.loads, tokens: file.sent.tokens, reach: memory.reads.reach(file).length };
}

export function contextChange(
  base: string | undefined,
  before: ProjectModel,
  after: ProjectModel,
  rename: (path: string) => string,
): ContextChange {
  const { project } = after;
  const old = new Map(before.memory.files.map((file) => [rename(file.path), file]));
  const now = new Map(after.memory.files.map((file) => [file.path, file]));

  // Adding or deleting a file in a rule's scope is everyday work. Only files on both sides tell that its reach changed.
  const oldPaths = before.project.index.files.map((path) => project.inside(rename(project.absolute(path))) ?? '');
  const reachDiffers = (was: MemoryFile, is: MemoryFile) => {
    if (is.loads !== 'on-read' || (!isScoped(was) && !isScoped(is) && was.folder === is.folder)) return false;
    const reachedBefore = new Set(before.memory.reads.reach(was).map((id) => oldPaths[id] ?? ''));
    const reachedNow = new Set(after.memory.reads.reach(is).map((id) => project.index.path(id)));
    const gained = [...reachedNow].filter((path) => !reachedBefore.has(path));
    const survivors = new Set(gained.length > 0 ? oldPaths : []);
    return (
      gained.some((path) => survivors.has(path)) ||
      [...reachedBefore].some((path) => !reachedNow.has(path) && project.index.hasFile(path))
    );
  };

  const files = [...new Set([...now.keys(), ...old.keys()])].flatMap((path): FileChange[] => {
    const [was, is] = [old.get(path), now.get(path)];
    const [from, to] = [stateOf(before, was), stateOf(after, is)];
    const change = (kind: FileChange['kind']) => [{ path: project.nameOf(path), kind, before: from, after: to }];
    if (from.loads === 'never' || to.loads === 'never')
      return from.loads === to.loads ? [] : change(from.loads === 'never' ? 'starts' : 'stops');
    if (from.loads !== to.loads || (was && is && reachDiffers(was, is))) return change('reach');
    return from.tokens === to.tokens ? [] : change('size');
  });
  return {
    base: base ?? null,
    launchTokens: { before: before.memory.launchTokens, after: after.memory.launchTokens },
    files,
  };
}
