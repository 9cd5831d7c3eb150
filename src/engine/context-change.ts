// What a change does to what Claude loads.
import { isScoped } from '../loading/load.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import type { ContextChange, FileChange, FileState } from '../types.ts';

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

export function contextChange(
  base: string | undefined,
  before: ProjectModel,
  after: ProjectModel,
  rename: (path: string) => string,
): ContextChange {
  const { project } = after;
  const old = new Map(before.memory.files.map((file) => [rename(file.path), file]));
  const now = new Map(after.memory.files.map((file) => [file.path, file]));

  // A file that was added or deleted within a scope is no change of reach, so only files in both states are compared.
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
