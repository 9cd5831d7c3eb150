import type { Project } from '../repository/project.ts';
import type { Memory } from './memory.ts';

export const REVIEW_AFTER_DAYS = 60;
const DAY_SECONDS = 86_400;

export interface Age {
  days: number;
  /** How many of the files that it covers have changed since. Counted only past REVIEW_AFTER_DAYS. */
  changedFiles: number;
}

/** When each tracked memory file last changed, and what commits have changed around it since. By real path. */
export async function agesOf(project: Project, memory: Memory): Promise<Map<string, Age>> {
  const { history, index } = project;
  const past = memory.distinct.length > 0 ? await history.past() : undefined;
  // In a shallow clone every file seems to date from its one commit.
  if (!past || history.source?.isShallow || !(past.timeline.timeAt(past.tip) > 0)) return new Map();
  const tracked = memory.distinct.filter(({ realPath }) => project.isTracked(realPath));
  const memoryPaths = new Set(tracked.map(({ realPath }) => project.inside(realPath)));
  return new Map(
    tracked.map((file) => {
      const since = past.lastChangeOf(project.inside(file.realPath) ?? '');
      const seconds = since > past.tip || since < 0 ? 0 : Date.now() / 1000 - past.timeline.timeAt(since);
      const days = Math.max(0, Math.floor(seconds / DAY_SECONDS));
      const hasChanged = (id: number) =>
        past.timeline.hasChangedSince(index.path(id), since) && !memoryPaths.has(index.path(id));
      const changedFiles = days >= REVIEW_AFTER_DAYS ? memory.reads.reach(file).filter(hasChanged).length : 0;
      return [file.realPath, { days, changedFiles }];
    }),
  );
}
