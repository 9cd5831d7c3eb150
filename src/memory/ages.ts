import type { Project } from '../repository/project.ts';
import { parseChanges } from '../tree/changes.ts';
import type { Memory } from './memory.ts';

export const REVIEW_AFTER_DAYS = 60;
const DAY_SECONDS = 86_400;

export interface Age {
  days: number;
  /** How many of the files that it covers have changed since. Counted only past REVIEW_AFTER_DAYS. */
  changedFiles: number;
}

/** When each tracked memory file last changed, and what has changed around it since. By real path. */
export async function agesOf(project: Project, memory: Memory): Promise<Map<string, Age>> {
  const { history } = project;
  const tracked = memory.distinct.filter(({ content }) => project.isTracked(content.realPath));
  const files = new Map(tracked.map((file) => [project.inside(file.content.realPath) ?? '', file]));
  const log = memory.distinct.length > 0 ? history.open() : undefined;
  // In a shallow clone every file seems to date from its one commit.
  if (!log || files.size === 0 || history.source?.isShallow) return new Map();
  try {
    const [commits, changes, uncommitted] = await Promise.all([
      log.commits(),
      log.lastChanges([...files.keys()], () => true),
      history.uncommitted(),
    ]);
    const staged = new Set(uncommitted.map(({ path, movedTo }) => movedTo ?? path));
    const dated = [...files].flatMap(([path, file]) => {
      const commit = changes.get(path)?.commit ?? commits.at(-1);
      const days = staged.has(path)
        ? 0
        : Math.max(0, Math.floor((Date.now() / 1000 - (commit?.time ?? 0)) / DAY_SECONDS));
      return commit ? [{ file, days, since: days >= REVIEW_AFTER_DAYS ? commits.indexOf(commit) : 0 }] : [];
    });
    // One diff for each distinct starting commit: git labels each diff in its output with that commit's id.
    const stretches = [...new Set(dated.map(({ since }) => since))]
      .filter(Boolean)
      .map((since) => ({ start: since, end: 0 }));
    const diffs = parseChanges(await log.diff(stretches, ['-z', '--name-status', '--no-renames']));
    return new Map(
      dated.map(({ file, days, since }) => {
        const changed = new Set(
          diffs
            .get(commits[since]?.id ?? '')
            ?.map(({ path }) => path)
            .filter((path) => !files.has(path)),
        );
        const changedFiles =
          changed.size === 0 ? 0 : memory.reads.reach(file).filter((id) => changed.has(project.index.path(id))).length;
        return [file.content.realPath, { days, changedFiles }];
      }),
    );
  } catch (error) {
    return history.giveUp(error, new Map());
  }
}
