import { splitFields } from '../tree/git.ts';
import { remember } from '../util/collections.ts';
import type { Memory, MemoryFile } from './memory.ts';
import type { Project } from './project.ts';

export const REVIEW_AFTER_DAYS = 60;
const DAY_SECONDS = 86_400;

export interface Age {
  days: number;
  /** How many of the files that it covers have changed since. Counted only past REVIEW_AFTER_DAYS. */
  changedFiles: number;
}

/** When each committed memory file last changed, and what has changed around it since. */
export async function agesOf(project: Project, memory: Memory, now = Date.now()): Promise<Map<MemoryFile, Age>> {
  const { history } = project;
  const ages = new Map<MemoryFile, Age>();
  const files = new Map(
    memory.distinct.flatMap((file) =>
      project.inside(file.content.realPath) ? [[project.inside(file.content.realPath) ?? '', file]] : [],
    ),
  );
  // In a shallow clone every file seems to date from its one commit.
  if (files.size === 0 || !history.isAvailable() || !history.source || history.source.isShallow) return ages;
  const { git, tip } = history.source;
  try {
    const lastChanges = new Map<string, { commit: string; days: number }>();
    let change = { commit: '', days: 0 };
    for (const field of splitFields(
      await history.changesTo([...files.keys()], ['--name-only', '--root', '--format=%x01%H %ct']),
    )) {
      const [, commit, time] = /^\s*\x01(\w+) (\d+)/.exec(field) ?? [];
      if (commit) change = { commit, days: Math.max(0, Math.floor((now / 1000 - Number(time)) / DAY_SECONDS)) };
      else remember(lastChanges, field.replace(/^\n/, ''), () => change);
    }
    const old = [
      ...new Set([...lastChanges.values()].filter(({ days }) => days >= REVIEW_AFTER_DAYS).map(({ commit }) => commit)),
    ];
    const [head = tip] = await history.recentCommits();
    // With two ids on a line, diff-tree compares them and heads the list with the first.
    const input = old
      .filter((commit) => commit !== head)
      .map((commit) => `${commit} ${head}\n`)
      .join('');
    const changedSince = new Map<string, Set<string>>();
    let changed = new Set<string>();
    for (const field of input
      ? splitFields(await git.run(['diff-tree', '--stdin', '-r', '-z', '--name-only', '--no-renames'], { input }))
      : []) {
      if (old.includes(field)) changed = remember(changedSince, field, () => new Set());
      else if (!files.has(field)) changed.add(field);
    }
    for (const [path, file] of files) {
      const last = lastChanges.get(path);
      const since = changedSince.get(last?.commit ?? '');
      const changedFiles = since
        ? memory.reads.reach(file).filter((id) => since.has(project.index.path(id))).length
        : 0;
      if (last) ages.set(file, { days: last.days, changedFiles });
    }
  } catch (error) {
    history.giveUp(error, undefined);
  }
  return ages;
}
