// memlint's folder in the user's cache. Whatever goes wrong here, a file only counts as missing.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { assetPath } from '../util/assets.ts';
import { once } from '../util/collections.ts';
import { fromNative, isAbsolute, join } from '../util/paths.ts';

export const MOST_FOLDER_BYTES = 50_000_000;
export const MOST_FILES = 200;
const OWN_FILE = /^\w+-[0-9a-f]{40}(?:\.\d+)?$/;
const DIGEST_LENGTH = 40;

export const digestOf = (data: string | Buffer): string => createHash('sha1').update(data).digest('hex');

/** Another build may work the same thing out in another way, so builds share no file. */
const buildId = once(() => readFileSync(assetPath('build-id'), 'utf8'));

const USER_FOLDERS = {
  cache: { variable: 'XDG_CACHE_HOME', win32: 'Cache', darwin: 'Library/Caches', other: '.cache' },
  state: { variable: 'XDG_STATE_HOME', win32: 'State', darwin: 'Library/Application Support', other: '.local/state' },
};

/** Undefined if the environment names no home. */
function userFolderOf(kind: keyof typeof USER_FOLDERS, env: NodeJS.ProcessEnv, platform: string): string | undefined {
  const { variable, win32, darwin, other } = USER_FOLDERS[kind];
  const below = (base: string | undefined, rest: string) => {
    const folder = fromNative(base ?? '', platform === 'win32' ? '\\' : '/');
    return isAbsolute(folder) ? join(folder, rest) : undefined;
  };
  const usual =
    platform === 'win32'
      ? (below(env.LOCALAPPDATA, `memlint/${win32}`) ?? below(env.USERPROFILE, `AppData/Local/memlint/${win32}`))
      : below(env.HOME, `${platform === 'darwin' ? darwin : other}/memlint`);
  return below(env[variable], 'memlint') ?? usual;
}

export const cachePathOf = (env: NodeJS.ProcessEnv, platform = process.platform) =>
  userFolderOf('cache', env, platform);

/** For what cost money to work out, and so must outlast the cache. */
export const statePathOf = (env: NodeJS.ProcessEnv, platform = process.platform) =>
  userFolderOf('state', env, platform);

/** Holds one file of each kind for each project. A file starts with the digest of its text. */
export class CacheFolder {
  constructor(
    private readonly path: string,
    private readonly projectRoot: string,
  ) {}

  read(kind: string): string | undefined {
    try {
      const path = this.pathOf(kind);
      const stats = lstatSync(path);
      // In a shared folder, another user could plant an answer.
      if (!stats.isFile() || stats.uid !== (process.getuid?.() ?? stats.uid)) return undefined;
      const bytes = readFileSync(path);
      const body = bytes.subarray(DIGEST_LENGTH);
      return bytes.toString('latin1', 0, DIGEST_LENGTH) === digestOf(body) ? body.toString() : undefined;
    } catch {
      return undefined;
    }
  }

  /** Another run sees the old file or the new one, never a part. */
  write(kind: string, text: string): void {
    try {
      const path = this.pathOf(kind);
      const draft = `${path}.${process.pid}`;
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      writeFileSync(draft, digestOf(text) + text, { flag: 'wx', mode: 0o600 });
      this.prune();
      renameSync(draft, path);
    } catch {
      // The next run works it out again.
    }
  }

  /** Keeps the files that were written last. */
  private prune(): void {
    const files = readdirSync(this.path)
      .filter((name) => OWN_FILE.test(name))
      .flatMap((name) => {
        const stats = lstatSync(join(this.path, name), { throwIfNoEntry: false });
        return stats?.isFile() ? { name, stats } : [];
      })
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
    let bytes = 0;
    for (const [at, { name, stats }] of files.entries()) {
      bytes += stats.size;
      if (at >= MOST_FILES || bytes > MOST_FOLDER_BYTES) rmSync(join(this.path, name), { force: true });
    }
  }

  private pathOf(kind: string): string {
    return join(this.path, `${kind}-${digestOf(`${buildId()}\0${this.projectRoot}`)}`);
  }
}
