// Keeps the versions of source files that tell whether a name in memory was defined before an edit.
import { isOwnSource, wordFinder } from '../../claims/names/code-text.ts';
import { definitionOf } from '../../claims/names/definitions.ts';
import { textsOf } from '../../repository/sources.ts';
import type { Change } from '../../tree/changes.ts';
import { disk } from '../../tree/disk.ts';
import type { Git } from '../../tree/git.ts';
import { blobsWithin, LARGEST_SOURCE, readBlobs, replacedPaths } from '../../tree/old-versions.ts';
import { Tree } from '../../tree/tree.ts';
import { join } from '../../util/paths.ts';
import type { Look } from './look.ts';

const MOST_KEPT_CHARACTERS = 16_000_000;

/** The earlier look's former sources, and those that `changes` took a definition from. */
export async function formerSources(git: Git, last: Look, changes: readonly Change[]): Promise<Map<string, string>> {
  const former = new Map(last.formerSources);
  if (last.words.length === 0) return former;
  const kept = new Map(last.sources);
  const paths = replacedPaths(changes).filter(isOwnSource);
  const names = last.commit ? paths.filter((path) => !kept.has(path)).map((path) => `${last.commit}:${path}`) : [];
  const committed = await readBlobs(git, await blobsWithin(git, names, MOST_KEPT_CHARACTERS));
  const wordsIn = wordFinder(last.words);
  // Not the audit's tree, which would record these files as ones that any edit must be checked for.
  const current = textsOf(new Tree(disk), git.root, paths);
  for (const path of paths) {
    const [before, now] = [kept.get(path) ?? committed.get(`${last.commit}:${path}`) ?? '', current.get(path) ?? ''];
    const isLost = (word: string) => definitionOf(word, before, path) && !definitionOf(word, now, path);
    if ([...wordsIn(before)].some(isLost))
      former.set(path, `${before}\n${former.get(path) ?? ''}`.slice(0, LARGEST_SOURCE));
  }
  return former;
}

/** The sources to keep, given the files that have `changed` since the last look. */
export function keptSources(
  root: string,
  last: Pick<Look, 'words' | 'sources'>,
  changed: readonly string[],
  words: readonly string[],
): Look['sources'] {
  const kept = new Map(last.sources);
  const knownWords = new Set(last.words);
  const stale = words.every((word) => knownWords.has(word)) ? changed : [...changed, ...kept.keys()];
  const [tree, wordsIn] = [new Tree(disk), wordFinder(words)];
  let room = MOST_KEPT_CHARACTERS;
  for (const path of new Set(stale.filter(isOwnSource))) {
    const text = (words.length > 0 && room > 0 && tree.textOf(join(root, path), LARGEST_SOURCE)) || '';
    room -= text.length;
    kept.set(path, wordsIn(text).size > 0 ? text : '');
  }
  return [...kept];
}
