// What is remembered of a project between two audits. Git knows only what was committed, so it cannot tell what an
// untracked file was called a minute ago, or what a line said before its last edit. Each look adds a step to history.
import { idInStep } from '../../repository/past.ts';
import type { Snapshot } from '../../repository/project.ts';
import { isOwnSource, LARGEST_SOURCE } from '../../repository/sources.ts';
import { pathsOf } from '../../tree/changes.ts';
import type { Change } from '../../tree/raw-diff.ts';
import { sum } from '../../util/collections.ts';
import { decodeText } from '../../util/encoding.ts';
import { join } from '../../util/paths.ts';
import { wordFinder } from '../../util/word-finder.ts';
import { workingSnapshot } from '../snapshots.ts';
import type { Workspace } from '../workspace.ts';
import { changesBetween, stampsOf } from './stamps.ts';

/** Pairs rather than maps, so that it can be stored as JSON. Paths are from the root. */
export interface Look {
  stamps: [path: string, stamp: string][];
  /** What each look saw happen to the files that differed from the newest commit. */
  steps: Change[][];
  /** The versions that these steps brought, as far as an audit had a use for them. */
  texts: [id: string, text: string][];
  /** The names that the sources among them were chosen by. */
  words: string[];
}

/** Past one of these, the steps so far are forgotten, and the next starts from the newest commit. */
const [MOST_STEPS, MOST_CHARACTERS] = [500, 16_000_000];

const sizeOf = (texts: Iterable<[string, string]>) => sum(texts, ([, text]) => text.length);

/** Adds the present text of each file that the audit read, or that holds one of its names. */
function withPresentTexts({ root, tree, consulted }: Workspace, last: Look, steps: readonly Change[][]): Look['texts'] {
  const texts = new Map(last.texts);
  const newest = new Map(steps.flatMap((changes, step) => pathsOf(changes).map((path) => [path, step] as const)));
  const known = new Set(last.words);
  const hasNewWords = [...consulted.words].some((word) => !known.has(word));
  const wordsIn = wordFinder(consulted.words);
  let room = MOST_CHARACTERS - sizeOf(texts);
  for (const [path, step] of newest) {
    const [id, absolute] = [idInStep(step, path), join(root, path)];
    const wasRead = consulted.contents.has(absolute);
    const mayDefine = consulted.words.size > 0 && (hasNewWords || step >= last.steps.length) && isOwnSource(path);
    const bytes = room > 0 && !texts.has(id) && (wasRead || mayDefine) && tree.peek(absolute, LARGEST_SOURCE);
    if (!bytes || !(wasRead || wordsIn(bytes).length > 0)) continue;
    texts.set(id, decodeText(bytes));
    room -= bytes.length;
  }
  return [...texts];
}

/** The files on disk, with the earlier looks as the end of their history. `look` is to be called after the audit. */
export async function nextLook(
  workspace: Workspace,
  earlier: Look | undefined,
): Promise<{ snapshot: Snapshot; look(): Look }> {
  const onDisk = await workingSnapshot(workspace, true);
  const { files } = onDisk.listing;
  const stamps = stampsOf(workspace.root, files);
  const isFull = earlier && (earlier.steps.length >= MOST_STEPS || sizeOf(earlier.texts) >= MOST_CHARACTERS);
  const last = { stamps: earlier?.stamps ?? [...stamps], steps: [], texts: [], words: [], ...(!isFull && earlier) };
  const [uncommitted = files.map((path): Change => ({ status: 'A', path }))] =
    (await onDisk.history?.steps().catch(() => undefined)) ?? [];
  const followed = new Set(pathsOf(last.steps.flat()));
  const differing = new Set(pathsOf(uncommitted));
  // What went from one commit to another is in git's history.
  const seen = changesBetween(new Map(last.stamps), stamps, uncommitted).filter(
    ({ path }) => followed.has(path) || differing.has(path),
  );
  for (const path of pathsOf(seen)) followed.add(path);
  const step = [...seen, ...uncommitted.filter((change) => !pathsOf([change]).some((path) => followed.has(path)))];
  const steps = [...last.steps, step];
  const history = { git: undefined, tip: '', isShallow: false, ...onDisk.history };
  return {
    snapshot: { ...onDisk, history: { ...history, texts: new Map(last.texts), steps: async () => steps } },
    look() {
      const kept = step.length > 0 ? steps : last.steps;
      return {
        stamps: [...stamps],
        steps: kept,
        texts: withPresentTexts(workspace, last, kept),
        words: [...workspace.consulted.words],
      };
    },
  };
}
