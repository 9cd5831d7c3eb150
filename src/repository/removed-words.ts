// Which commits took a word out of some files.
import { type CommitLog, singleSteps } from '../tree/commit-log.ts';
import { sum } from '../util/collections.ts';
import { escapeRegExp } from '../util/words.ts';

type Stretch = Parameters<CommitLog['diff']>[0][number];

/** History is first compared in stretches that grow with their age, and only those with a hit commit by commit. */
const STRETCH_SHARE = 1 / 6;
/** The newest stretches with a hit that are searched for each word. */
const MOST_STRETCHES = 2;

/** For each word, the stretches that took out more of it than they put in, newest first. */
async function losses(log: CommitLog, stretches: Stretch[], words: readonly string[], pathspecs: readonly string[]) {
  const commits = await log.commits();
  const flags = ['-p', '-U0', '--text', '--no-renames', '--no-ext-diff', '--no-textconv', '--diff-filter=DM'];
  const pattern = words.map((word) => word.replaceAll('.', '\\.')).join('|');
  const patch = await log.diff(stretches, [...flags, `-G${pattern}`, '--', ...pathspecs]);
  const byId = new Map(stretches.map((stretch) => [commits[stretch.start]?.id, stretch]));
  const parts = patch.split(/^(?=[0-9a-f]{40,64}$)/m).flatMap((text) => {
    const stretch = byId.get(text.slice(0, text.indexOf('\n')));
    const linesLike = (start: RegExp) => text.match(start)?.join('\n') ?? '';
    return stretch ? { stretch, sides: [linesLike(/(?<=^-).*/gm), linesLike(/(?<=^\+).*/gm)] } : [];
  });
  return new Map(
    words.map((word) => {
      // In `test:unit` or `test-all`, there is no word `test`.
      const whole = new RegExp(`(?<![\\w-])${escapeRegExp(word)}(?![\\w/-]|:\\w)`, 'g');
      const loses = ({ sides }: (typeof parts)[number]) =>
        sum(sides.entries(), ([side, text]) => (text.match(whole)?.length ?? 0) * (side === 0 ? 1 : -1)) > 0;
      return [word, parts.filter(loses).map(({ stretch }) => stretch)];
    }),
  );
}

/** For each word, the commits that took it out of the files, newest first. Words have only letters, digits and `_:./@-`. */
export async function commitsRemoving(
  log: CommitLog,
  words: readonly string[],
  pathspecs: readonly string[],
): Promise<Map<string, string[]>> {
  const subject = ['removed words', await log.id(), words.join(' '), ...pathspecs];
  const lists = await log.git.cache.get(subject, () => searchLog(log, words, pathspecs));
  return new Map(words.map((word, at) => [word, lists[at] ?? []]));
}

async function searchLog(log: CommitLog, words: readonly string[], pathspecs: readonly string[]): Promise<string[][]> {
  const commits = await log.commits();
  const stretches: Stretch[] = [];
  for (let start = 0, end = 1; start < commits.length - 1; start = end) {
    end = Math.min(commits.length - 1, start + Math.ceil((start + 1) * STRETCH_SHARE));
    stretches.push({ start, end });
  }
  const rough = await losses(log, stretches, words, pathspecs);
  const hits = new Set([...rough.values()].flatMap((list) => list.slice(0, MOST_STRETCHES)));
  const steps = stretches.filter((stretch) => hits.has(stretch)).flatMap(({ start, end }) => singleSteps(start, end));
  const exact = steps.length === hits.size ? rough : await losses(log, steps, words, pathspecs);
  return words.map((word) => exact.get(word)?.flatMap(({ start }) => commits[start]?.id ?? []) ?? []);
}
