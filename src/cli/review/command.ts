import { Auditor } from '../../commands/auditor.ts';
import { overrule } from '../../commands/review/overrule.ts';
import { reviewPacket } from '../../commands/review/packet.ts';
import { renderJson } from '../../report/json.ts';
import { renderReviewStatus, renderTaken } from '../../report/review.ts';
import { printable } from '../../report/terminal-text.ts';
import { cacheFolderFor } from '../cache.ts';
import { type Command, MODEL_FLAGS } from '../command.ts';
import type { Flags } from '../flags.ts';
import { currentTerminal, print, tell } from '../io.ts';
import { keepAnswers, saveRecords } from './keep.ts';
import { readAnswers } from './read-answers.ts';
import { RUN_FLAGS, runJob } from './run-job.ts';

/** The flags that each make the command do another job. */
const JOBS = ['answers', 'overrule', 'run'];

const selectionOf = (flags: Flags) => ({
  since: flags.text('since'),
  staged: flags.isSet('staged'),
  limit: flags.wholeNumber('limit'),
});

/** The command with the arguments that narrow it, and with `more`. */
function commandLine(paths: readonly string[], flags: Flags, more: readonly string[] = []): string {
  const { since, staged } = selectionOf(flags);
  const narrowing = [...paths, ...(since === undefined ? [] : ['--since', since]), ...(staged ? ['--staged'] : [])];
  const quoted = (word: string) => (/^[\w./~^@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ['memlint review', ...[...narrowing, ...more].map(quoted)].join(' ');
}

async function showDue(auditor: Auditor, paths: readonly string[], flags: Flags, isJson: boolean): Promise<number> {
  const inspection = auditor.inspect();
  const packet = await reviewPacket(inspection, { ...selectionOf(flags), ...(!isJson && { limit: 0 }) });
  inspection.workspace.cache.save();
  for (const notice of packet.notices) tell(notice);
  print(isJson ? renderJson(packet) : renderReviewStatus(packet, commandLine(paths, flags), currentTerminal()));
  return 0;
}

async function keep(auditor: Auditor, file: string, isJson: boolean): Promise<number> {
  const taken = await keepAnswers(auditor, await readAnswers(file));
  const refused = taken.refused.map(({ index, id, reason }) => ({ index, id, reason }));
  print(isJson ? renderJson({ schema: 1, ...taken, refused }) : renderTaken(taken, currentTerminal()));
  return refused.length > 0 ? 1 : 0;
}

async function overruleAt(auditor: Auditor, places: readonly string[], isJson: boolean): Promise<number> {
  const { words, ...writes } = await overrule(auditor.inspect(), places);
  saveRecords(writes);
  const lines = words.map((says) => `Overruled: "${printable(says)}" counts as right until its passage is reworded.\n`);
  print(isJson ? renderJson({ schema: 1, overruled: words }) : lines.join(''));
  return 0;
}

export const reviewCommand: Command = {
  usage: 'review [...paths]',
  description: 'Have a model judge each statement once; audits then guard its evidence without one',
  flags: [
    ['--format <format>', "text, or json for an agent's whole task"],
    ['--since <ref>', 'Only what has been touched since the merge base with this ref'],
    ['--staged', 'Only what the staged changes touch'],
    ['--limit <count>', 'At most this many passages'],
    ...RUN_FLAGS,
    ['--answers <file>', 'Check and keep the answers in this file; - reads standard input'],
    ['--overrule <file:line>', 'Mark a statement that was judged false as right; may be repeated'],
    ...MODEL_FLAGS,
  ],
  run(paths, flags) {
    const isJson = flags.choice('format', ['text', 'json']) === 'json';
    const [job, other] = JOBS.filter((name) => (name === 'run' ? flags.isSet(name) : flags.text(name) !== undefined));
    if (other) throw new Error(`--${job} and --${other} are two jobs; use one`);
    const ofRun = ['model', 'max-budget-usd'].flatMap((name) => flags.all(name).flatMap((text) => [`--${name}`, text]));
    if (ofRun[0] && job !== 'run') throw new Error(`${ofRun[0]} goes with --run`);
    const auditor = new Auditor({ ...flags.common, paths, cacheFolderFor });
    if (job === 'run')
      return runJob(auditor, selectionOf(flags), flags, commandLine(paths, flags, ['--run', ...ofRun]), isJson);
    const file = flags.text('answers');
    if (file !== undefined) return keep(auditor, file, isJson);
    return job === 'overrule'
      ? overruleAt(auditor, flags.all('overrule'), isJson)
      : showDue(auditor, paths, flags, isJson);
  },
};
