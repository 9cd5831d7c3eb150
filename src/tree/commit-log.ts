import { groupBy, once, remember } from '../util/collections.ts';
import { LIMITS } from '../util/limits.ts';
import { lineage } from '../util/paths.ts';
import { parseBatchOutput } from './batch-output.ts';
import { type Change, parseChanges } from './changes.ts';
import { type Git, literally, splitFields } from './git.ts';

export interface Commit {
  id: string;
  /** Seconds since 1970. */
  time: number;
}

/** The commits from `start` up to, but without, `end`, by their place in the log. */
interface Stretch {
  start: number;
  end: number;
}

export interface LastChange {
  commit: Commit;
  /** The changes at or below the path, one list per stretch that has any, newest first. */
  trail: Change[][];
}

/** Past this many commits, history is compared in stretches that grow with their age. */
const EXACT_COMMITS = 50;
const STRETCH_SHARE = 1 / 20;
// Keeps a command line within what Windows allows.
const MOST_PATH_CHARACTERS = 24_000;
const MOST_CALLS_AT_ONCE = 8;
const FEW_FILES = 60;

function stretchesOver(commitCount: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0, end = 1; start < commitCount - 1; start = end) {
    end = Math.min(commitCount - 1, start + (start < EXACT_COMMITS ? 1 : Math.ceil(start * STRETCH_SHARE)));
    stretches.push({ start, end });
  }
  return stretches;
}

/** The newest commits of the main line. A merge counts as one change. */
export class CommitLog {
  constructor(
    readonly git: Git,
    readonly tip: string,
  ) {}

  readonly commits = once(() => this.git.keep(['commits', this.tip], () => this.listCommits()));

  private async listCommits(): Promise<Commit[]> {
    const output = await this.git.run([
      'rev-list',
      '--first-parent',
      '--timestamp',
      `--max-count=${LIMITS.historyCommits}`,
      this.tip,
      '--',
    ]);
    return output
      .split('\n')
      .slice(0, -1)
      .map((line) => ({ id: line.slice(line.indexOf(' ') + 1), time: Number.parseInt(line, 10) }));
  }

  /** Stands for this log in the subject of a fact. A shallow clone has the same tip as a whole one, and less below it. */
  async id(): Promise<string> {
    const commits = await this.commits();
    return `${commits[0]?.id} ${commits.length} ${commits.at(-1)?.id}`;
  }

  /** Reads files that are named as `commit:path`. Those that git lacks are left out. */
  readFiles(names: readonly string[]): Promise<Map<string, Buffer>> {
    return this.git.keep(['files', ...names], () => this.readFilesAnew(names.filter((name) => !name.includes('\n'))));
  }

  private async readFilesAnew(names: readonly string[]): Promise<Map<string, Buffer>> {
    const ask = (mode: string, lines: readonly string[]) =>
      this.git.runForBytes(['cat-file', mode, '--buffer'], { input: `${lines.join('\n')}\n`, accept: [128] });
    // A file is the same in most commits, so where many are asked for, each version is read once.
    const ids =
      names.length > FEW_FILES
        ? (await ask('--batch-check=%(objectname)', names)).toString().split('\n', names.length)
        : names;
    const distinct = [...new Set(ids)].filter((id) => ids === names || /^[0-9a-f]+$/.test(id));
    const objects = parseBatchOutput(await ask('--batch', distinct));
    const byId = new Map(distinct.map((id, at) => [id, objects[at]]));
    const files = new Map<string, Buffer>();
    for (const [at, name] of names.entries()) {
      const object = byId.get(ids[at] ?? '');
      if (object?.type === 'blob') files.set(name, object.bytes);
    }
    return files;
  }

  async filesAt(commit: string): Promise<string[]> {
    return splitFields(await this.git.run(['ls-tree', '-r', '-z', '--name-only', commit]));
  }

  async documentsRemovedSince(commit: string): Promise<string[]> {
    const args = ['-r', '-z', '--name-only', '--no-renames', '--diff-filter=D', commit, this.tip, '--', '*.md'];
    return splitFields(await this.git.run(['diff-tree', ...args]));
  }

  /** The files that were deleted or moved away, the latest first. It may miss an old one that was short-lived. */
  readonly removedFiles = once(async () => {
    const stretches = stretchesOver((await this.commits()).length);
    const args = ['-z', '--name-only', '--no-commit-id', '--no-renames', '--diff-filter=D'];
    return this.git.cache.get(['removed', await this.id()], async () => splitFields(await this.diff(stretches, args)));
  });

  /**
   * Tells `visit`, for places in the log, which files differ between there and the tip. It goes back from one place to
   * the next, since comparing each with the tip would list the same files over and over.
   */
  async changesSince(
    places: readonly number[],
    visit: (place: number, changed: ReadonlySet<string>) => void,
  ): Promise<void> {
    const stretches = places.toSorted((a, b) => a - b).map((start, at, all) => ({ start, end: all[at - 1] ?? 0 }));
    const output = await this.diff(stretches, ['-z', '--raw', '--no-abbrev', '--no-renames', '--always']);
    const fields = splitFields(output);
    const [atTip, changed] = [new Map<string, string>(), new Set<string>()];
    let at = 0;
    for (const { start } of stretches) {
      // After the commit's id, each file has two fields: ":<mode> <mode> <id> <id> <status>", newer first, and its path.
      for (at += 1; fields[at]?.startsWith(':'); at += 2) {
        const parts = (fields[at] as string).split(' ');
        const path = fields[at + 1] as string;
        if (!atTip.has(path)) atTip.set(path, `${parts[0]}${parts[2]}`);
        if (atTip.get(path) === `:${parts[1]}${parts[3]}`) changed.delete(path);
        else changed.add(path);
      }
      visit(start, changed);
    }
  }

  /** Runs `git diff-tree` over stretches. Each part of the output is headed by the newest commit of its stretch. */
  async diff(stretches: readonly Stretch[], args: readonly string[], manyStretches?: number): Promise<string> {
    const commits = await this.commits();
    const lines = stretches.flatMap(({ start, end }) =>
      commits[start] && commits[end] ? `${commits[start].id} ${commits[end].id}` : [],
    );
    if (lines.length === 0) return '';
    return this.git.runOnLines(['diff-tree', '--stdin', '-r', ...args], lines, manyStretches);
  }

  /**
   * For each path, the newest commit that made a `wanted` change at or below it. Diffing every commit takes seconds
   * in a large repository, so old history is first searched in stretches, and only those with a hit commit by commit.
   */
  async lastChanges(paths: readonly string[], wanted: (change: Change) => boolean): Promise<Map<string, LastChange>> {
    const commits = await this.commits();
    const stretches = stretchesOver(commits.length);
    const trails = await this.changesAt(paths, stretches);
    const hits = [...trails].flatMap(([path, trail]) => {
      const stretch = stretches.find((one) => trail.get(one)?.some(wanted));
      return stretch ? [{ path, stretch, trail: [...trail.values()] }] : [];
    });
    const coarse = hits.filter(({ stretch }) => stretch.end - stretch.start > 1);
    const steps = [...new Set(coarse.map(({ stretch }) => stretch))].flatMap(({ start, end }) =>
      singleSteps(start, end),
    );
    const exact = await this.changesAt(
      coarse.map(({ path }) => path),
      steps,
    );
    return new Map(
      hits.map(({ path, stretch, trail }) => {
        const step = [...(exact.get(path) ?? [])].find(
          ([{ start }, changes]) => start >= stretch.start && start < stretch.end && changes.some(wanted),
        );
        return [path, { commit: commits[(step?.[0] ?? stretch).start] as Commit, trail }];
      }),
    );
  }

  private async changesAt(
    paths: readonly string[],
    stretches: readonly Stretch[],
  ): Promise<Map<string, Map<Stretch, Change[]>>> {
    const commits = await this.commits();
    const byId = new Map(stretches.map((stretch) => [commits[stretch.start]?.id, stretch]));
    let characters = 0;
    const chunks = groupBy(paths, (path) => {
      characters += literally(path).length + 3;
      return Math.floor(characters / MOST_PATH_CHARACTERS);
    });
    const found = new Map<string, Map<Stretch, Change[]>>();
    const search = async (chunk: string[]) => {
      const asked = new Set(chunk);
      for (const [id, changes] of parseChanges(
        await this.diff(stretches, ['-z', '--name-status', '--no-renames', '--', ...chunk.map(literally)]),
      )) {
        for (const change of changes) {
          for (const path of lineage(change.path).filter((part) => asked.has(part))) {
            remember(
              remember(found, path, () => new Map()),
              byId.get(id) as Stretch,
              () => [],
            ).push(change);
          }
        }
      }
    };
    const waiting = [...chunks.values()];
    while (waiting.length > 0) await Promise.all(waiting.splice(0, MOST_CALLS_AT_ONCE).map(search));
    return found;
  }
}

export const singleSteps = (start: number, end: number): Stretch[] =>
  Array.from({ length: end - start }, (_, offset) => ({ start: start + offset, end: start + offset + 1 }));
