// The one search for the change that broke a claim. It looks at every version of every file that may have decided it.
import type { Subject } from '../cache/fact-cache.ts';
import { batched, groupBy, maxBy, remember } from '../util/collections.ts';
import { wordFinder } from '../util/word-finder.ts';
import type { Past } from './past.ts';
import type { Project } from './project.ts';
import type { State } from './state.ts';
import { readAt } from './state-at.ts';

/** For a claim that held as long as one of these files was there. */
interface RemovalSearch {
  removed: readonly string[];
}

/** For a claim about what files hold. Searches that share their `files` share one pass over them. */
interface ContentSearch {
  /** All that the answer depends on, apart from history. */
  key: Subject;
  files: readonly string[] | ((path: string) => boolean);
  /** Made of `\w`. A version without it says nothing of the claim, and is not even decoded. */
  word?: string | undefined;
  /** What one version says of the claim, if anything. A change of that may have broken the claim. */
  clue(text: string, path: string): string | boolean | undefined;
  /** Whether the claim held just before `path` changed. Left out where the clue proves it. */
  held?(state: State, path: string): boolean;
}

export type Search = RemovalSearch | ContentSearch;

/** The claim held at the moment before `at`, and no longer once `path` had changed. */
export interface LastChange {
  at: number;
  path: string;
}

/** The changes after the moment `from`, up to `to`. */
interface Stretch {
  search: ContentSearch;
  from: number;
  to: number;
}

/** A search of the commits up to the first of `checkpoints`. The others serve after a rebase or a switch of branches. */
interface Fact {
  checkpoints: [at: number, commit: string][];
  found: LastChange | null;
}

/** For stretches over the same files and moments: the changes that took a clue away, newest first. */
async function suspectsIn(past: Past, stretches: readonly Stretch[]): Promise<Map<Stretch, LastChange[]>> {
  const [{ search, from, to }] = stretches as [Stretch];
  const { files } = search;
  const paths = typeof files === 'function' ? past.paths(from).filter(files) : files;
  const changes = paths.flatMap((path) =>
    past
      .versionsOf(path)
      .flatMap(({ at, id }, place, versions) => {
        const oldId = at > from && at <= to && versions[place - 1]?.id;
        return oldId ? { at, path, oldId, newId: id } : [];
      })
      .reverse(),
  );
  const byOldId = groupBy(changes, ({ oldId }) => oldId);
  const byWord = groupBy(stretches, ({ search }) => search.word ?? '');
  const wordsIn = wordFinder([...byWord.keys()].filter(Boolean));
  const clues = new Map(stretches.map((stretch) => [stretch, new Map<string, string | boolean>()]));
  const withClue = new Map(stretches.map((stretch) => [stretch, [] as typeof changes]));
  await past.contents.scan([...byOldId.keys()], ({ id, bytes, text }) => {
    for (const stretch of ['', ...wordsIn(bytes)].flatMap((word) => byWord.get(word) ?? []))
      for (const change of byOldId.get(id) ?? []) {
        const clue = stretch.search.clue(text(), change.path);
        if (!clue) continue;
        clues.get(stretch)?.set(`${id} ${change.path}`, clue);
        withClue.get(stretch)?.push(change);
      }
  });
  return new Map(
    [...clues].map(([stretch, own]) => {
      const suspects = (withClue.get(stretch) ?? [])
        .filter(({ path, oldId, newId }) => own.get(`${oldId} ${path}`) !== own.get(`${newId} ${path}`))
        .map(({ at, path }) => ({ at, path }));
      return [stretch, suspects.sort((a, b) => b.at - a.at || (a.path < b.path ? -1 : 1))];
    }),
  );
}

const scanners = new WeakMap<Past, (stretches: readonly Stretch[]) => Promise<Map<Stretch, LastChange[]>>>();

const scannerOf = (past: Past) =>
  remember(scanners, past, () =>
    batched(async (stretches: Stretch[]) => {
      const alike = [...groupBy(stretches, ({ search }) => search.files).values()].flatMap((own) => [
        ...groupBy(own, ({ from, to }) => `${from} ${to}`).values(),
      ]);
      return new Map((await Promise.all(alike.map((own) => suspectsIn(past, own)))).flatMap((found) => [...found]));
    }),
  );

async function lastIn(project: Project, past: Past, stretch: Stretch): Promise<LastChange | undefined> {
  if (stretch.from >= stretch.to) return undefined;
  const suspects = (await scannerOf(past)([stretch])).get(stretch) ?? [];
  const { held } = stretch.search;
  if (!held) return suspects[0];
  // The newest is nearly always the one, so more are read together only as those fail.
  for (let start = 0, end = 2; start < suspects.length; start = end, end *= 8) {
    const some = suspects.slice(start, end);
    const answers = await Promise.all(
      some.map(({ at, path }) => readAt(project, past, at - 1, (then) => held(then, path))),
    );
    if (answers.includes(true)) return some[answers.indexOf(true)];
  }
  return undefined;
}

function checkpointsOf(past: Past): Fact['checkpoints'] {
  const moments = [0, 1, 4, 16, 64, 256].map((distance) => past.tip - distance).filter((at) => at >= 0);
  return moments.map((at) => [at, past.commitAt(at)?.slice(0, 12) ?? '']);
}

/** Goes on from where an earlier search of this history stopped. */
async function lastCommitted(project: Project, past: Past, search: ContentSearch): Promise<LastChange | undefined> {
  const subject = ['last change', ...search.key];
  const known = past.cache.recall<Fact>(subject);
  const [shared = -1] = known?.checkpoints.find(([at, commit]) => past.commitAt(at)?.startsWith(commit)) ?? [];
  const from = (known?.found?.at ?? -1) <= shared ? shared : -1;
  const found = (await lastIn(project, past, { search, from, to: past.tip })) ?? (from < 0 ? null : known?.found);
  past.cache.keep<Fact>(subject, { checkpoints: checkpointsOf(past), found: found ?? null });
  return found ?? undefined;
}

/** For a claim that fails today: the last change before which it held, if it ever did. */
export async function lastChange(project: Project, past: Past, search: Search): Promise<LastChange | undefined> {
  if ('removed' in search) {
    const path = maxBy(search.removed, (one) => past.lastChangeOf(one));
    return path === undefined ? undefined : { path, at: past.lastChangeOf(path) };
  }
  return (
    (await lastIn(project, past, { search, from: past.tip, to: past.now })) ?? lastCommitted(project, past, search)
  );
}
