// Answers every passage of a checkout with made-up pins, through the real command.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { git } from '../scripts/cases.ts';
import type { ReviewPacket } from '../src/commands/review/packet.ts';
import { isSourceFile } from '../src/repository/sources.ts';
import { RECORD_NAME } from '../src/review/record.ts';
import type { Citation, Entry } from '../src/review/shapes.ts';
import { parentOf } from '../src/util/paths.ts';
import { seededChance } from './chance.ts';
import { emptyHomeEnv } from './support.ts';

export const PINS = 500;
const QUOTES_PER_FILE = 3;

/** Twice as many as are needed, since some are refused. The first ones quote `first`. */
function citationsIn(cwd: string, first: string): Citation[] {
  const { below, word } = seededChance();
  const sources = git(cwd, ['ls-files'])
    .split('\n')
    .filter((path) => isSourceFile(path) && /^[\w/.-]+$/.test(path));
  const citations: Citation[] = [];
  for (let file = first; citations.length < 2 * PINS; file = sources[below(sources.length)] ?? first) {
    const lines = readFileSync(join(cwd, file), 'utf8').match(/(?<=^\s*)\w.{15,60}$/gm) ?? [];
    for (let at = 0; at < QUOTES_PER_FILE; at += 1) citations.push({ file, quote: lines[below(lines.length)] ?? '' });
    const kind = below(10);
    if (kind < 8) citations.push({ path: file, exists: true });
    else if (kind < 9) citations.push({ folder: parentOf(file) });
    else citations.push({ in: parentOf(parentOf(file)), count: `${word()}_${word()}`, times: 0 });
  }
  return citations;
}

/** Commits a record with `PINS` pins. False if the project has no passage, or too little code. */
export function commitMadeUpReview(cli: string, cwd: string, pinned: string): boolean {
  const env = emptyHomeEnv();
  const review = (input: string, ...args: string[]) =>
    spawnSync(process.execPath, [cli, 'review', '--format', 'json', ...args], { cwd, env, input, maxBuffer: 2 ** 28 });
  const keep = (answers: object[]) => String(review(JSON.stringify({ answers }), '--answers', '-').stdout);
  const { passages } = JSON.parse(String(review('').stdout)) as ReviewPacket;
  if (passages.length === 0) return false;
  const answerOf = (citation: Citation, at: number) => ({
    id: passages[at % passages.length]?.id,
    verdict: 'true',
    evidence: [citation],
  });

  const tried = citationsIn(cwd, pinned);
  const refused = new Set(
    (JSON.parse(keep(tried.map(answerOf))).refused as { index: number }[]).map(({ index }) => index),
  );
  git(cwd, ['clean', '-qf', '--', RECORD_NAME]);
  const good = tried.filter((_, at) => !refused.has(at)).slice(0, PINS);
  keep([...good.map(answerOf), ...passages.slice(PINS).map(({ id }) => ({ id, verdict: 'no-claim' }))]);
  git(cwd, ['add', '-f', '--', RECORD_NAME]);
  git(cwd, ['commit', '-qm', 'Review']);
  const { answers } = JSON.parse(readFileSync(join(cwd, RECORD_NAME), 'utf8')) as { answers: Entry[] };
  return answers.filter(({ evidence }) => evidence).length >= 0.95 * PINS;
}
