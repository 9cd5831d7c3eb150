// Writing files, so that a failure never leaves half of one.
import { chmodSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { disk } from '../tree/disk.ts';
import { fromNative, isWithin } from '../tree/paths.ts';
import { Tree } from '../tree/tree.ts';
import { systemCause } from '../util/errors.ts';

/** Replaces a file in one step, and keeps its mode. */
export function replaceFile(path: string, content: Buffer | string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    const mode = statSync(path, { throwIfNoEntry: false })?.mode;
    writeFileSync(temporary, content, { flag: 'wx', mode });
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Where writing to a path ends up. A link in the project may be a stranger's, and must not lead out of it. */
export function destinationOf(written: string, root: string): string {
  const path = fromNative(resolve(written));
  const { realPath } = new Tree(disk).locate(path);
  const isInProject = (place: string) => isWithin(root, place) && !isWithin(`${root}/.git`, place);
  if (isInProject(path) && !isInProject(realPath))
    throw new Error(`cannot write ${written}: a link leads out of the project`);
  return realPath;
}

export function saveReport(written: string, text: string, root: string): void {
  const path = destinationOf(written, root);
  try {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    const isStream = statSync(written, { throwIfNoEntry: false })?.isFile() === false;
    if (!isStream) mkdirSync(dirname(path), { recursive: true });
    (isStream ? writeFileSync : replaceFile)(isStream ? written : path, text);
  } catch (error) {
    throw new Error(`cannot write ${written}: ${systemCause(error)}`);
  }
}
