import type { Project } from '../repository/project.ts';
import type { CommitLog } from '../tree/commit-log.ts';
import { groupBy } from '../util/collections.ts';
import type { Memory } from './memory.ts';

export const REVIEW_AFTER_DAYS = 60;
const DAY_SECONDS = 86_400;

export interface Age {
  days: number;
  /** How many of the files that it covers have changed since. Counted only past REVIEW_AFTER_DAYS. */
  changedFiles: number;
}

/** The id of the newest commit that changed each of the files. */
async function lastCommits(log: CommitLog, paths: readonly string[]): Promise<Map<string, string>> {
  return log.git.cache.getEach(['last change', await log.id()], paths, async (unknown) => {
    const changes = await log.lastChanges(unknown, () => true);
    return new Map([...changes].map(([path, { commit }]) => [path, commit.id]));
  });
}

/** For each memory file, how many of the other files that it covers differ between a place in the log and its tip. */
async function countChangedFiles(
  { index }: Project,
  log: CommitLog,
  covered: readonly { since: number; fileIds: readonly number[] }[],
  memoryPaths: readonly string[],
): Promise<number[]> {
  const questions = covered.map(({ since, fileIds }) => `${since} ${fileIds}`);
  const { cache } = log.git;
  const subject = [
    'changed files',
    await log.id(),
    cache.abridge(() => [...index.files, '', ...memoryPaths].join('\0')),
  ];
  const counts = await cache.getEach(subject, questions, async (unknown) => {
    const asked = new Map(questions.map((question, at) => [question, covered[at]]));
    const open = groupBy(unknown, (question) => Number.parseInt(question, 10));
    const isMemory = new Set(memoryPaths);
    const found = new Map<string, number>();
    await log.changesSince([...open.keys()], (since, changed) => {
      const isChanged = (id: number) => changed.has(index.path(id)) && !isMemory.has(index.path(id));
      for (const question of new Set(open.get(since)))
        found.set(question, asked.get(question)?.fileIds.filter(isChanged).length ?? 0);
    });
    return found;
  });
  return questions.map((question) => counts.get(question) ?? 0);
}

/** When each tracked memory file last changed, and what has changed around it since. By real path. */
export async function agesOf(project: Project, memory: Memory): Promise<Map<string, Age>> {
  const { history } = project;
  const tracked = memory.distinct.filter(({ content }) => project.isTracked(content.realPath));
  const files = new Map(tracked.map((file) => [project.inside(file.content.realPath) ?? '', file]));
  const paths = [...files.keys()];
  const log = memory.distinct.length > 0 ? history.open() : undefined;
  // In a shallow clone every file seems to date from its one commit.
  if (!log || files.size === 0 || history.source?.isShallow) return new Map();
  try {
    const [commits, last, uncommitted] = await Promise.all([
      log.commits(),
      lastCommits(log, paths),
      history.uncommitted(),
    ]);
    const staged = new Set(uncommitted.map(({ path, movedTo }) => movedTo ?? path));
    const dated = [...files].flatMap(([path, file]) => {
      const id = last.get(path);
      const since = id ? commits.findIndex((commit) => commit.id === id) : commits.length - 1;
      const time = commits[since]?.time;
      if (time === undefined) return [];
      return {
        file,
        since,
        days: staged.has(path) ? 0 : Math.max(0, Math.floor((Date.now() / 1000 - time) / DAY_SECONDS)),
      };
    });
    const old = dated.filter(({ days, since }) => days >= REVIEW_AFTER_DAYS && since > 0);
    const covered = old.map(({ file, since }) => ({ since, fileIds: memory.reads.reach(file) }));
    const counts = old.length > 0 ? await countChangedFiles(project, log, covered, paths) : [];
    return new Map(
      dated.map((one) => [one.file.content.realPath, { days: one.days, changedFiles: counts[old.indexOf(one)] ?? 0 }]),
    );
  } catch (error) {
    return history.giveUp(error, new Map());
  }
}
