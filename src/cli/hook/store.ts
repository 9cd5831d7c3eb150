// The hook's state on disk: a few files for each conversation, in a folder that only the user can open.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { version } from '../../../package.json';
import { codeOf, systemCause } from '../../util/errors.ts';

const KEPT_MILLISECONDS = 3 * 24 * 3600 * 1000;
const LOCK = { patience: 20_000, abandonedAfter: 120_000, unsignedAfter: 1000, poll: 15 };

function privateFolder(): string {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `memlint-hook-${user ?? 'state'}`);
  try {
    if (!existsSync(folder)) mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Error(`cannot create ${folder}: ${systemCause(error)}`);
  }
  // Another user may have made it first. On Windows, each user has a temporary folder of their own.
  const stats = lstatSync(folder);
  if (!stats.isDirectory() || (user !== undefined && (stats.uid !== user || stats.mode & 0o077)))
    throw new Error(`${folder} is not a folder that only you can open; remove it`);
  return folder;
}

const ageOf = (path: string) => Date.now() - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());

function isAbandoned(lock: string): boolean {
  try {
    const owner = Number(readFileSync(lock, 'utf8'));
    // The file is empty for a moment, while its owner writes it. On a full disk, it stays so.
    if (!owner) return ageOf(lock) > LOCK.unsignedAfter;
    process.kill(owner, 0);
    return ageOf(lock) > LOCK.abandonedAfter;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** `Parts` gives the shape of each file. They are apart so that the quick answer need not parse the large one. */
export class Store<Parts> {
  private readonly folder = privateFolder();

  constructor(private readonly session: string) {}

  has(part: keyof Parts & string): boolean {
    return existsSync(this.pathOf(part));
  }

  /** What is damaged, or was written by another release, counts as missing. */
  read<Part extends keyof Parts & string>(part: Part): Parts[Part] | undefined {
    try {
      const stored = JSON.parse(readFileSync(this.pathOf(part), 'utf8'));
      return stored.version === version ? stored.value : undefined;
    } catch {
      return undefined;
    }
  }

  /** Needs the lock. A reader sees the old file or the new one, never a part. */
  write<Part extends keyof Parts & string>(part: Part, value: Parts[Part]): void {
    const draft = this.pathOf('draft');
    writeFileSync(draft, JSON.stringify({ version, value }), { mode: 0o600 });
    renameSync(draft, this.pathOf(part));
  }

  remove(part: keyof Parts & string): void {
    rmSync(this.pathOf(part), { force: true });
  }

  /** Subagents, and a hook that is installed twice, fire at once. They take turns. */
  async locked<T>(work: () => Promise<T>): Promise<T> {
    const lock = this.pathOf('lock');
    for (const start = Date.now(); !this.take(lock); ) {
      if (isAbandoned(lock)) rmSync(lock, { force: true });
      else if (Date.now() - start > LOCK.patience)
        throw new Error('another check of this conversation is still running');
      else await new Promise((resolve) => setTimeout(resolve, LOCK.poll));
    }
    try {
      return await work();
    } finally {
      rmSync(lock, { force: true });
    }
  }

  /** Removes what conversations have left behind. */
  sweep(): void {
    for (const path of readdirSync(this.folder).map((name) => join(this.folder, name)))
      if (ageOf(path) > KEPT_MILLISECONDS) rmSync(path, { force: true, recursive: true });
  }

  private take(lock: string): boolean {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx', mode: 0o600 });
      return true;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      throw error;
    }
  }

  private pathOf(part: string): string {
    return join(this.folder, `${this.session}.${part}`);
  }
}
