// What is remembered of a project between two audits. Git knows only what was committed, so it cannot tell what an
// untracked file was called a minute ago, or what a line said before its last edit.
import { lstatSync } from 'node:fs';
import type { Change } from '../../tree/changes.ts';
import { groupBy } from '../../util/collections.ts';
import { join, nameOf } from '../../util/paths.ts';

/** Pairs rather than maps, so that it can be stored as JSON. Paths are from the root. */
export interface Look {
  /** HEAD at the first look. History is read from here, so later commits change nothing. */
  commit: string | undefined;
  stamps: [path: string, stamp: string][];
  /** The memory files and the manifests. */
  texts: [path: string, text: string][];
  /** The words of memory that may be names in code. */
  words: string[];
  /** The sources that may differ from `commit`. The text is empty unless it holds one of `words`. */
  sources: [path: string, text: string][];
  /** Earlier versions of sources that defined one of `words`. Its uses may be renamed several edits later. */
  formerSources: [path: string, text: string][];
}

/** Changes when a file is edited, and stays when it is moved. */
function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs } = lstatSync(path);
    return `${ino}:${size}:${Math.round(mtimeMs * 1000)}`;
  } catch {
    return '';
  }
}

export const stampsOf = (root: string, files: readonly string[]): Map<string, string> =>
  new Map(files.map((path) => [path, stampOf(join(root, path))]));

/** `gitChanges` is asked only about a file that is gone and has no twin. */
export async function changesBetween(
  before: ReadonlyMap<string, string>,
  now: ReadonlyMap<string, string>,
  gitChanges: () => Promise<Change[]>,
): Promise<Change[]> {
  const changes: Change[] = [];
  const added = new Set<string>();
  for (const [path, stamp] of now) {
    if (!before.has(path)) added.add(path);
    else if (before.get(path) !== stamp) changes.push({ status: 'M', path });
  }
  const gone = new Set([...before.keys()].filter((path) => !now.has(path)));
  const pair = (successorOf: (path: string) => string | undefined) => {
    for (const path of gone) {
      const movedTo = successorOf(path);
      if (movedTo === undefined) continue;
      changes.push({ status: 'R', path, movedTo });
      gone.delete(path);
      added.delete(movedTo);
    }
  };
  const only = (paths: readonly string[] | undefined) => (paths?.length === 1 ? paths[0] : undefined);

  const byStamp = groupBy(added, (path) => now.get(path) || undefined);
  pair((path) => only(byStamp.get(before.get(path))));
  if (gone.size > 0) {
    const moves = new Map((await gitChanges()).flatMap(({ path, movedTo }) => (movedTo ? [[path, movedTo]] : [])));
    pair((path) => (now.has(moves.get(path) ?? '') ? moves.get(path) : undefined));
  }
  // A file that was moved and edited at once is known by its name, if no other file of that name came or went.
  const [goneByName, addedByName] = [groupBy(gone, nameOf), groupBy(added, nameOf)];
  pair((path) => only(goneByName.get(nameOf(path))) && only(addedByName.get(nameOf(path))));
  return [
    ...changes,
    ...[...gone].map((path) => ({ status: 'D', path })),
    ...[...added].map((path) => ({ status: 'A', path })),
  ];
}
