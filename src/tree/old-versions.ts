// What files held before they were edited or deleted. Git only hands over blobs, so it runs no filter or diff driver.

import { lstatSync } from 'node:fs';
import { sum } from '../util/collections.ts';
import { join } from '../util/paths.ts';
import { parseBatchOutput } from './batch-output.ts';
import { copyOnDisk } from './blobs.ts';
import type { Change } from './changes.ts';
import { type Git, literally, splitFields } from './git.ts';

export type PathTest = (path: string) => boolean;

export const LARGEST_SOURCE = 1_000_000;

/** One file's edit or deletion between two commits. */
export interface Replacement {
  /** The newer of the two commits. */
  commit: string;
  path: string;
  oldId: string;
  /** Undefined for a deletion. */
  newId: string | undefined;
}

/** The edits and deletions from each older commit to its newer one, in the order of `pairs`. */
export async function replacementsBetween(
  git: Git,
  pairs: readonly (readonly [newer: string, older: string])[],
  paths: readonly string[] = [],
): Promise<Replacement[]> {
  if (pairs.length === 0) return [];
  const args = ['diff-tree', '--stdin', '-r', '-z', '--raw', '--no-abbrev', '--no-renames', '--diff-filter=DM'];
  const lines = pairs.map((pair) => pair.join(' '));
  const fields = splitFields(await git.runOnLines([...args, '--', ...paths.map(literally)], lines));
  const replacements: Replacement[] = [];
  let commit = '';
  for (let at = 0; at < fields.length; at += 1) {
    const field = fields[at] ?? '';
    if (field.startsWith(':')) {
      const [mode, , oldId = '', newId, status] = field.split(' ');
      const path = fields[++at] ?? '';
      if (mode?.startsWith(':100'))
        replacements.push({ commit, path, oldId, newId: status === 'D' ? undefined : newId });
    } else commit = field;
  }
  return replacements;
}

const asLines = (names: readonly string[]) => names.map((name) => `${name}\n`).join('');

export interface SizedBlob {
  /** As it was asked for: an id, or `commit:path`. */
  name: string;
  id: string;
  size: number;
}

/** The blobs that exist and are small enough to be sources, in order, as far as they fit into `mostBytes`. */
export async function blobsWithin(git: Git, names: readonly string[], mostBytes: number): Promise<SizedBlob[]> {
  const asked = [...new Set(names)].filter((name) => !/[\r\n]/.test(name));
  if (asked.length === 0) return [];
  const lines = (await git.run(['cat-file', '--batch-check', '--buffer'], { input: asLines(asked) })).split('\n');
  let left = mostBytes;
  return asked.flatMap((name, at) => {
    const [, id, digits] = /^([0-9a-f]+) blob (\d+)$/.exec(lines[at] ?? '') ?? [];
    const size = Number(digits);
    if (!id || size > Math.min(left, LARGEST_SOURCE)) return [];
    left -= size;
    return { name, id, size };
  });
}

/** Enough for a usual run. --deep reads far more, and must be able to let go of it. */
const MOST_KEPT_BYTES = 1_000_000;

/** The texts of blobs, by the names under which they were asked for. */
export const readBlobs = (git: Git, blobs: readonly SizedBlob[]): Promise<ReadonlyMap<string, string>> =>
  sum(blobs, ({ size }) => size) > MOST_KEPT_BYTES
    ? readBlobsAnew(git, blobs)
    : git.keep(['blobs', ...blobs.map(({ name, id }) => `${id} ${name}`)], () => readBlobsAnew(git, blobs));

async function readBlobsAnew(git: Git, blobs: readonly SizedBlob[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  if (blobs.length === 0) return texts;
  const input = asLines(blobs.map(({ id }) => id));
  const objects = parseBatchOutput(await git.runForBytes(['cat-file', '--batch', '--buffer'], { input }));
  // Names in code are ASCII, and this is the quickest decoding.
  for (const [at, { name }] of blobs.entries()) texts.set(name, objects[at]?.bytes.toString('latin1') ?? '');
  return texts;
}

export const replacedPaths = (changes: readonly Change[]): string[] =>
  changes.flatMap(({ status, path }) => (status === 'A' ? [] : path));

const INDEX_ENTRY = /\d+ (\w+) \d\t([^\0]+)\0 {2}ctime: .*\n {2}mtime: (\d+):(\d+)\n.*\n.*\n {2}size: (\d+).*\n/g;

/**
 * The tracked files that differ from the index. `git diff-files` would tell the same, but
 * runs the repository's clean filters on a file whose time is close to that of the index.
 */
export async function editedOnDisk(git: Git, isWanted: PathTest): Promise<string[]> {
  const edited: string[] = [];
  const entries = (await git.run(['ls-files', '-z', '--stage', '--debug'])).matchAll(INDEX_ENTRY);
  for (const entry of entries) {
    if (!isWanted(entry[2] ?? '')) continue;
    const [, id = '', path = '', seconds, nanoseconds, size] = entry;
    const now = statsOf(join(git.root, path));
    if (!now) continue;
    // Some builds of git record whole seconds.
    const precision = nanoseconds === '0' ? 1000 : 0.01;
    const recorded = Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
    if (now.size === Number(size) && Math.abs(now.mtimeMs - recorded) < precision) continue;
    // After a repository was copied, every time differs.
    if (!copyOnDisk(join(git.root, path), id)) edited.push(path);
  }
  return edited;
}

function statsOf(path: string) {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const MOST_REPLACED_BYTES = 32_000_000;

/** What HEAD holds of the files that differ from it on disk. */
export async function replacedOnDisk(
  git: Git,
  changes: Promise<readonly Change[]>,
  isWanted: PathTest,
  mayBeEdited: PathTest,
): Promise<Map<string, string>> {
  const [known, edited] = await Promise.all([
    changes,
    editedOnDisk(git, (path) => isWanted(path) && mayBeEdited(path)),
  ]);
  const names = [...replacedPaths(known).filter(isWanted), ...edited].map((path) => `HEAD:${path}`);
  const texts = await readBlobs(git, await blobsWithin(git, names, MOST_REPLACED_BYTES));
  return new Map([...texts].map(([name, text]) => [name.slice('HEAD:'.length), text]));
}
