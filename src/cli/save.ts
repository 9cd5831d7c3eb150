// Writing a report to the place that the user names.

import { chmodSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { disk } from '../tree/disk.ts';
import { fromNative, isWithin } from '../tree/paths.ts';
import { Tree } from '../tree/tree.ts';
import { systemCause } from '../util/errors.ts';
import { throughDraft } from './write-files.ts';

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
    const existing = statSync(written, { throwIfNoEntry: false });
    if (existing?.isFile() === false) return void writeFileSync(written, text);
    mkdirSync(dirname(path), { recursive: true });
    throughDraft(path, Buffer.from(text), (draft) => {
      if (existing) chmodSync(draft, existing.mode);
      renameSync(draft, path);
    });
  } catch (error) {
    throw new Error(`cannot write ${written}: ${systemCause(error)}`);
  }
}
