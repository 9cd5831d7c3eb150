// Writes one file, so that it is never left half written and keeps all but its text.

import {
  accessSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  copyFileSync,
  ftruncateSync,
  linkSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { constants as system } from 'node:os';
import { codeOf } from '../util/errors.ts';
import { join, nameOf, parentOf } from '../util/paths.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
let hold: Promise<void> | undefined;

/** Node calls a listener only between turns of its loop, so Ctrl-C waits until all writes of this turn are done. */
function holdSignals(): void {
  if (hold) return;
  const leave = (signal: NodeJS.Signals) => process.exit(128 + system.signals[signal]);
  for (const signal of SIGNALS) process.on(signal, leave);
  // One immediate may run before Node looks for signals.
  hold = new Promise((resolve) => setImmediate(() => setImmediate(resolve))).then(() => {
    for (const signal of SIGNALS) process.off(signal, leave);
    hold = undefined;
  });
}

/** Lets a signal that came during the writes end the process. */
export const heedHeldSignals = async (): Promise<void> => hold;

/** Has `finish` put a complete copy in place, so that no reader sees half a file. */
function throughDraft(path: string, bytes: Buffer, mode: number, finish: (draft: string) => void): void {
  holdSignals();
  const draft = join(parentOf(path), `.${nameOf(path)}.${process.pid}.tmp`);
  try {
    writeFileSync(draft, bytes, { flag: 'wx', mode });
    finish(draft);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function createFile(path: string, bytes: Buffer): void {
  throughDraft(path, bytes, 0o666, (draft) => {
    try {
      // Unlike a rename, a hard link never replaces a file.
      linkSync(draft, path);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') throw new Error('it already exists');
      copyFileSync(draft, path, constants.COPYFILE_EXCL);
    }
  });
}

/** Gives the draft the owner and the mode of the original. False if this user may not. */
function makeLike(draft: string, { uid, gid, mode }: Stats): boolean {
  try {
    const own = statSync(draft);
    if (own.uid !== uid || own.gid !== gid) chownSync(draft, uid, gid);
    chmodSync(draft, mode);
    return true;
  } catch {
    return false;
  }
}

function overwrite(path: string, bytes: Buffer, present: Buffer): void {
  const file = openSync(path, 'r+');
  const put = (contents: Buffer, from: number) => {
    for (let at = from; at < contents.length; ) at += writeSync(file, contents, at, contents.length - at, at);
    ftruncateSync(file, contents.length);
  };
  try {
    // The file grows first, so that a full disk shows while the old text is still whole.
    if (bytes.length > present.length) put(bytes, present.length);
    put(bytes, 0);
  } catch (error) {
    put(present, 0);
    throw error;
  } finally {
    closeSync(file);
  }
}

interface Replacing {
  /** Whether the other names of a hard-linked file get the new text too. */
  keepsHardLinks: boolean;
  /** Gets what the file holds at the last moment, and throws to keep it. */
  check?: (present: Buffer) => void;
}

export function replaceFile(path: string, bytes: Buffer, { keepsHardLinks, check }: Replacing): void {
  accessSync(path, constants.W_OK);
  const original = statSync(path);
  // The draft starts private, since the original may be.
  throughDraft(path, bytes, 0o600, (draft) => {
    const isLike = makeLike(draft, original);
    // A rename would cut a hard link, or give the file to another user.
    const mayRename = original.nlink > 1 ? !keepsHardLinks : isLike;
    const present = readFileSync(path);
    check?.(present);
    if (mayRename) renameSync(draft, path);
    else overwrite(path, bytes, present);
  });
}
