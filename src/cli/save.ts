// Writing a report to the place that the user names.

import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Audit } from '../commands/audit/audit.ts';
import { whyProtected } from '../commands/audit/protected-files.ts';
import { BASELINE_NAME } from '../config/names.ts';
import { disk } from '../tree/disk.ts';
import { Spelling } from '../tree/spelling.ts';
import { Tree } from '../tree/tree.ts';
import { systemCause } from '../util/errors.ts';
import { fromNative, isWithin, nameOf } from '../util/paths.ts';
import { createFile, replaceFile } from './write-file.ts';

/** Where writing to a path ends up. A link in the project may be a stranger's, and must not lead out of it. */
export function destinationOf(written: string, root: string): string {
  const spelling = new Spelling(disk);
  const path = spelling.of(fromNative(resolve(written)));
  const realPath = spelling.of(new Tree(disk).locate(path).realPath);
  const isInProject = (place: string) => isWithin(root, place) && !isWithin(`${root}/.git`, place);
  if (isInProject(path) && !isInProject(realPath))
    throw new Error(`cannot write ${written}: a link leads out of the project`);
  return realPath;
}

/** Writes a report, unless that would replace something which the audit or Claude Code reads. */
export async function saveReport(written: string, text: string, audit: Audit): Promise<void> {
  const path = destinationOf(written, audit.project.root);
  const reason = await whyProtected(audit, path, [path, fromNative(resolve(written))]);
  if (reason) throw new Error(`will not write ${written}: ${reason}`);
  save(written, path, text);
}

/** A file that exists was read as a baseline, so it is one. A new one must not take the place of other input. */
export async function saveBaseline(written: string, text: string, audit: Audit): Promise<void> {
  const path = destinationOf(written, audit.project.root);
  if (existsSync(path) || nameOf(path) === BASELINE_NAME) save(written, path, text);
  else await saveReport(written, text, audit);
}

function save(written: string, path: string, text: string): void {
  try {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    const existing = statSync(written, { throwIfNoEntry: false });
    if (existing?.isFile() === false) return void writeFileSync(written, text);
    mkdirSync(dirname(path), { recursive: true });
    // Another name of the file may be memory, which a report must not replace.
    if (existing) replaceFile(path, Buffer.from(text), { keepsHardLinks: false });
    else createFile(path, Buffer.from(text));
  } catch (error) {
    throw new Error(`cannot write ${written}: ${systemCause(error)}`);
  }
}
