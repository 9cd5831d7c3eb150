// The only calls of git that may use the network.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { causeOf } from '../util/errors.ts';
import { join } from '../util/paths.ts';
import type { Repository } from './find-repository.ts';
import { asLines, type Environment, type Git, splitFields } from './git.ts';
import type { FetchObjects } from './partial-clone.ts';

export type Setting = readonly [key: string, value: string];

export interface Fetch {
  /** The flags, the remote and what to fetch from it. */
  args: readonly string[];
  input?: string;
  settings?: readonly Setting[];
  env?: Environment;
  seconds?: number;
}

/** Someone may be waiting to commit. */
const LOCAL_FETCH_SECONDS = 60;
const FLAGS = [
  '--quiet',
  '--no-tags',
  '--no-recurse-submodules',
  '--no-write-fetch-head',
  '--upload-pack=git-upload-pack',
];

export function runFetch(git: Git, { args, input, settings = [], env, seconds }: Fetch): void {
  // Settings may hold a token. The environment, unlike a command line, is hidden from other users.
  const first = Number(git.env.GIT_CONFIG_COUNT) || 0;
  const variables = settings.flatMap(([key, value], at) => [
    [`GIT_CONFIG_KEY_${first + at}`, key],
    [`GIT_CONFIG_VALUE_${first + at}`, value],
  ]);
  git.runSync(['fetch', ...FLAGS, ...args], {
    input,
    seconds,
    env: {
      GIT_ALLOW_PROTOCOL: 'https:http:ssh:file',
      GIT_CONFIG_COUNT: String(first + settings.length),
      ...Object.fromEntries(variables),
      ...env,
    },
  });
}

/** Asks `origin` for single objects, as git does for a partial clone. A tree comes with its subtrees. */
export const objectsFetch = (ids: readonly string[]): Fetch => ({
  args: ['--filter=blob:none', '--stdin', 'origin'],
  input: asLines(ids),
  settings: [['fetch.negotiationAlgorithm', 'noop']],
});

/** The address that a partial clone came from, and the headers that it sends there. Neither names a program. */
function sourceOf(git: Git): Setting[] {
  const pattern = String.raw`^(remote\..*\.(url|promisor)|extensions\.partialclone|http\.(.*\.)?extraheader)$`;
  const listed = git.runSync(['config', '--local', '--includes', '-z', '--get-regexp', pattern], { accept: [1] });
  const settings = splitFields(listed.toString()).map((field): Setting => {
    const [key = '', value = 'true'] = field.split('\n');
    return [key, value];
  });
  const settingOf = (name: string) => settings.find(([key]) => key === name)?.[1];
  const promisor = settings.find(([key, value]) => key.endsWith('.promisor') && value !== 'false')?.[0];
  const remote = promisor?.slice('remote.'.length, -'.promisor'.length) ?? settingOf('extensions.partialclone');
  const url = settingOf(`remote.${remote}.url`);
  if (!url) throw new Error('it has no remote to fetch from');
  return [
    ['remote.origin.url', url],
    ['remote.origin.promisor', 'true'],
    ...settings.filter(([key]) => key.startsWith('http.')),
  ];
}

/**
 * Fetches for a clone whose configuration is not trusted: it could name an ssh command, a credential helper and more.
 * So git runs in an empty repository, with the user's own settings alone, and stores the objects in the clone.
 */
export const isolatedFetch =
  (git: Git, { commonDir }: Repository): FetchObjects =>
  (ids) => {
    if (/^(1|true|yes|on)$/i.test(git.env.GIT_NO_LAZY_FETCH ?? '')) throw new Error('GIT_NO_LAZY_FETCH is set');
    const source = sourceOf(git);
    const empty = mkdtempSync(join(tmpdir(), 'memlint-'));
    // In a hook, these variables point at the clone.
    const env = { GIT_DIR: empty, GIT_COMMON_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
    try {
      const format = ids[0]?.length === 64 ? 'sha256' : 'sha1';
      git.runSync(['init', '--quiet', '--bare', '--template=', `--object-format=${format}`], { env });
      const fetch = objectsFetch(ids);
      runFetch(git, {
        ...fetch,
        settings: [...source, ...(fetch.settings ?? [])],
        env: { ...env, GIT_OBJECT_DIRECTORY: join(commonDir, 'objects') },
        seconds: LOCAL_FETCH_SECONDS,
      });
    } catch (error) {
      // An old git ignores the settings, and so takes the remote's name for a folder.
      throw (causeOf(error).startsWith("'origin' does not") && git.versionFault()) || error;
    } finally {
      rmSync(empty, { recursive: true, force: true });
    }
  };
