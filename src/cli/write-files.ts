// Writes several files, all or none.
import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import type { FileWrite } from '../engine/snapshots.ts';
import { codeOf, systemCause } from '../util/errors.ts';
import { fromNative, isWithin, join, lineage, nameOf, parentOf, relative } from '../util/paths.ts';

type Undo = (() => void)[];

function makeFolder(root: string, folder: string, undo: Undo): void {
  for (const step of lineage(folder).filter((above) => isWithin(root, above))) {
    if (!existsSync(step)) {
      mkdirSync(step);
      undo.push(() => rmdirSync(step));
    }
    if (!isWithin(root, fromNative(realpathSync.native(step)))) throw new Error('it is outside the project');
  }
}

/** Has `finish` put a complete copy in place, so that no reader sees half a file. */
export function throughDraft(path: string, bytes: Buffer, finish: (draft: string) => void): void {
  const draft = join(parentOf(path), `.${nameOf(path)}.${process.pid}.tmp`);
  try {
    writeFileSync(draft, bytes, { flag: 'wx' });
    finish(draft);
  } finally {
    rmSync(draft, { force: true });
  }
}

function create(path: string, bytes: Buffer): void {
  throughDraft(path, bytes, (draft) => {
    try {
      // Unlike a rename, a hard link never replaces a file.
      linkSync(draft, path);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') throw new Error('it already exists');
      copyFileSync(draft, path, constants.COPYFILE_EXCL);
    }
  });
}

function replace(path: string, bytes: Buffer, previous: Buffer): void {
  accessSync(path, constants.W_OK);
  throughDraft(path, bytes, (draft) => {
    chmodSync(draft, statSync(path).mode);
    if (!readFileSync(path).equals(previous)) throw new Error('it has changed since it was read');
    renameSync(draft, path);
  });
}

/** Writes in the given order, and takes everything back if one file fails. */
export function writeFiles(root: string, changes: readonly FileWrite[]): void {
  const undo: Undo = [];
  for (const { path, bytes, previous } of changes) {
    try {
      if (!isWithin(root, path)) throw new Error('it is outside the project');
      makeFolder(root, parentOf(path), undo);
      if (previous) replace(path, bytes, previous);
      else create(path, bytes);
      undo.push(() => (previous ? replace(path, previous, bytes) : rmSync(path)));
    } catch (error) {
      const outcome = takeBack(undo) ? 'nothing was changed' : 'some files could not be put back';
      throw new Error(`cannot write ${relative(root, path)}: ${systemCause(error)}; ${outcome}`);
    }
  }
}

function takeBack(undo: Undo): boolean {
  let isComplete = true;
  for (const step of undo.toReversed()) {
    try {
      step();
    } catch {
      isComplete = false;
    }
  }
  return isComplete;
}
