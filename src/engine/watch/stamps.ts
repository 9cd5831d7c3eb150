// How files changed between two looks at the disk, told from their inodes, sizes and times.
import { lstatSync } from 'node:fs';
import type { Change } from '../../tree/raw-diff.ts';
import { groupBy } from '../../util/collections.ts';
import { join, nameOf } from '../../util/paths.ts';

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

/** `byGit` tells of moves that the stamps do not show. */
export function changesBetween(
  before: ReadonlyMap<string, string>,
  now: ReadonlyMap<string, string>,
  byGit: readonly Change[],
): Change[] {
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
  const moves = new Map(byGit.flatMap(({ path, movedTo }) => (movedTo ? [[path, movedTo]] : [])));
  pair((path) => (now.has(moves.get(path) ?? '') ? moves.get(path) : undefined));
  // A file that was moved and edited at once is known by its name, if no other file of that name came or went.
  const [goneByName, addedByName] = [groupBy(gone, nameOf), groupBy(added, nameOf)];
  pair((path) => only(goneByName.get(nameOf(path))) && only(addedByName.get(nameOf(path))));
  return [
    ...changes,
    ...[...gone].map((path) => ({ status: 'D', path })),
    ...[...added].map((path) => ({ status: 'A', path })),
  ];
}
