// What a change does to what Claude loads.
import { isScoped } from '../loading/load.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import type { FileIndex } from '../repository/file-index.ts';
import type { Change } from '../tree/raw-diff.ts';
import type { ContextChange, FileChange, FileState } from '../types.ts';
import { once } from '../util/collections.ts';
import { moverOf, renamer } from './new-findings.ts';

function stateOf({ memory }: ProjectModel, file: MemoryFile | undefined): FileState {
  if (!file || file.loads === 'never') return { loads: 'never', tokens: 0, reach: 0 };
  return { loads: file.loads, tokens: file.sent.tokens, reach: memory.reads.reach(file).length };
}

export const noContextChange = (
  base: string | undefined,
  { memory: { launchTokens } }: ProjectModel,
): ContextChange => ({
  base: base ?? null,
  launchTokens: { before: launchTokens, after: launchTokens },
  files: [],
});

/** For each file of the earlier index, its id in the later one, or -1. */
function laterIds(before: FileIndex, after: FileIndex, changes: readonly Change[]): number[] {
  const moved = moverOf(changes);
  let next = 0;
  return before.files.map((path) => {
    const now = moved(path);
    if (now !== path) return after.idOf(now);
    // Both lists are sorted.
    while (next < after.files.length && after.path(next) < path) next += 1;
    return after.path(next) === path ? next : -1;
  });
}

export function contextChange(
  base: string | undefined,
  before: ProjectModel,
  after: ProjectModel,
  changes: readonly Change[],
): ContextChange {
  const { project } = after;
  const rename = renamer(after, changes);
  const old = new Map(before.memory.files.map((file) => [rename(file.path), file]));
  const now = new Map(after.memory.files.map((file) => [file.path, file]));

  // A file that was added or deleted within a scope is no change of reach, so only files in both states are compared.
  const ids = once(() => laterIds(before.project.index, project.index, changes));
  const survivors = once(() => new Set(ids()));
  const reachDiffers = (was: MemoryFile, is: MemoryFile) => {
    if (is.loads !== 'on-read' || (!isScoped(was) && !isScoped(is) && was.folder === is.folder)) return false;
    const [later, reachedNow] = [ids(), after.memory.reads.reach(is)];
    const reachedBefore = before.memory.reads.reach(was).map((id) => later[id] ?? -1);
    if (reachedBefore.length === reachedNow.length && reachedBefore.every((id, at) => id === reachedNow[at]))
      return false;
    const kept = new Set(reachedBefore.filter((id) => id >= 0));
    const surviving = reachedNow.filter((id) => survivors().has(id));
    return surviving.length !== kept.size || surviving.some((id) => !kept.has(id));
  };

  const kindOf = (was: MemoryFile | undefined, is: MemoryFile | undefined): FileChange['kind'] | undefined => {
    if (!was || was.loads === 'never') return is && is.loads !== 'never' ? 'starts' : undefined;
    if (!is || is.loads === 'never') return 'stops';
    if (was.loads !== is.loads || reachDiffers(was, is)) return 'reach';
    return was.sent === is.sent || was.sent.tokens === is.sent.tokens ? undefined : 'size';
  };
  const files = [...new Set([...now.keys(), ...old.keys()])].flatMap((path): FileChange | [] => {
    const [was, is] = [old.get(path), now.get(path)];
    const kind = kindOf(was, is);
    return kind ? { path: project.nameOf(path), kind, before: stateOf(before, was), after: stateOf(after, is) } : [];
  });
  return {
    base: base ?? null,
    launchTokens: { before: before.memory.launchTokens, after: after.memory.launchTokens },
    files,
  };
}
