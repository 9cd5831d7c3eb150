// Which file an argument of `explain` names.
import type { Workspace } from '../engine/workspace.ts';
import { readPastedPath } from '../util/pasted-path.ts';
import { below, fromNative, isWithin, join, resolve } from '../util/paths.ts';

export interface Argument {
  written: string;
  /** Without the quotes or the position that it was pasted with. */
  name: string;
  line: number | undefined;
  /** Where the file is. */
  path: string;
  /** The path that the client is taken to read. */
  asRead: string;
}

/** The client goes by a file's name and not by where its links lead, so only the way to the launch folder is resolved. */
function asRead({ workingFolder, spelling, env }: Workspace, name: string, cwd: string | undefined): string {
  const written = resolve(workingFolder, fromNative(name));
  const path = spelling.of(written);
  const folder = [workingFolder, cwd, env.PWD]
    .flatMap((one) => (one ? spelling.of(resolve(workingFolder, fromNative(one))) : []))
    .find((one) => isWithin(one, path) && spelling.real(one) === workingFolder);
  if (folder === undefined) return path;
  // A pattern ignores letter case but not how accents are composed, so those stay as they were written.
  const names = below(folder, path)?.split('/') ?? [];
  const asWritten = written.split('/').slice(-names.length);
  const kept = names.map((one, at) => {
    const own = asWritten[at] ?? '';
    return one.toUpperCase() === own.toUpperCase() ? one : one.normalize(own === own.normalize() ? 'NFC' : 'NFD');
  });
  return join(workingFolder, kept.join('/'));
}

/** A file that really has a name such as `a.md:3` stays that file. */
export function readArgument(workspace: Workspace, written: string, cwd: string | undefined): Argument {
  const { wholeDisk } = workspace;
  const exists = (name: string) => {
    const path = workspace.resolve(name);
    return wholeDisk.locate(path).kind !== 'missing' || wholeDisk.isLink(path);
  };
  const { path: name, line } = readPastedPath(written, exists);
  return { written, name, line, path: workspace.resolve(name), asRead: asRead(workspace, name, cwd) };
}
