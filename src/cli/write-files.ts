// Writes several files, all or none.
import { existsSync, mkdirSync, realpathSync, rmdirSync, rmSync } from 'node:fs';
import type { FileWrite } from '../engine/snapshots.ts';
import { systemCause } from '../util/errors.ts';
import { fromNative, isWithin, lineage, parentOf, relative } from '../util/paths.ts';
import { createFile, replaceFile } from './write-file.ts';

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

function replace(path: string, bytes: Buffer, previous: Buffer): void {
  const check = (present: Buffer) => {
    // Another name of the same file may just have got the same change.
    if (!present.equals(previous) && !present.equals(bytes)) throw new Error('it has changed since it was read');
  };
  replaceFile(path, bytes, { keepsHardLinks: true, check });
}

/** Writes in the given order, and takes everything back if one file fails. */
export function writeFiles(root: string, changes: readonly FileWrite[]): void {
  const undo: Undo = [];
  for (const { path, bytes, previous } of changes) {
    try {
      if (!isWithin(root, path)) throw new Error('it is outside the project');
      makeFolder(root, parentOf(path), undo);
      if (previous) replace(path, bytes, previous);
      else createFile(path, bytes);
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
