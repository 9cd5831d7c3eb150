// All that a model needs to answer the passages that are due. Its paths are from the root.
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { Claims } from '../../claims/claims.ts';
import type { ClaimDocument } from '../../claims/document.ts';
import type { Verdict } from '../../claims/judge.ts';
import type { Inspection } from '../../engine/inspection.ts';
import { isScoped } from '../../loading/load.ts';
import { describePin } from '../../review/describe-pin.ts';
import { INSTRUCTIONS } from '../../review/instructions.ts';
import { introOf, textOf } from '../../review/passages.ts';
import { isBroken, isDue, type Review, stands } from '../../review/review.ts';
import { answerShape, type Entry } from '../../review/shapes.ts';
import type { Subject } from '../../review/subject.ts';
import type { ExplainedPin } from '../../types.ts';
import { groupBy } from '../../util/collections.ts';
import { overlaps } from '../../util/spans.ts';
import { shorten } from '../../util/words.ts';
import { askedSubjects, type ChangeOptions, openReview, type Standing, touchedByChange } from './scope.ts';

interface Tally {
  passages: number;
  answered: number;
  due: number;
  /** Those of the due passages that were answered before, and whose evidence changed. */
  changed: number;
  /** The statements that stand as judged false. */
  false: number;
}

type EarlierAnswer = Pick<Entry, 'verdict' | 'says'>;

export interface DuePassage {
  id: string;
  file: string;
  line: number;
  text: string;
  headings: string[];
  intro?: string;
  /** What its paths, commands and names resolved to. */
  files?: string[];
  isPersonal?: true;
  changed?: (EarlierAnswer & { pins: ExplainedPin[] })[];
  kept?: EarlierAnswer[];
}

export interface ReviewPacket {
  schema: 1;
  instructions: string;
  answerSchema: object;
  summary: Tally;
  files: ({ file: string; loads: string; isPersonal?: true } & Tally)[];
  passages: DuePassage[];
  notices: string[];
}

export interface PacketOptions extends ChangeOptions {
  limit?: number | undefined;
  /** Narrows the passages that are listed, before the limit. */
  isWanted?: (id: string) => boolean;
}

const [MOST_FILES, LONGEST_INTRO] = [12, 300];

function tallyOf(standings: readonly Standing[]): Tally {
  const due = standings.filter(({ answers }) => isDue(answers));
  const judgedFalse = standings.flatMap(({ answers }) =>
    answers.filter((one) => one.entry.verdict === 'false' && stands(one)),
  );
  return {
    passages: standings.length,
    answered: standings.length - due.length,
    due: due.length,
    changed: due.filter(({ answers }) => !answers.every(stands)).length,
    false: judgedFalse.length,
  };
}

function whenItLoads({ model: { project, memory } }: Review, { path }: ClaimDocument): string {
  const file = memory.fileAt(path);
  if (!file) return 'for other agents';
  if (file.loads !== 'on-read') return file.loads === 'launch' ? 'at launch' : 'never';
  return `with ${isScoped(file) ? file.patterns.map(({ text }) => text).join(', ') : `${project.inside(file.folder ?? '') ?? '.'}/`}`;
}

async function duePassage(
  review: Review,
  { subject, answers }: Standing,
  claims: readonly Verdict[],
): Promise<DuePassage> {
  const { id, file, passage, isPersonal } = subject;
  const { document } = file;
  const { mask } = review.model.secrets;
  const targets = claims.flatMap((verdict) => (verdict.outcome === 'holds' && verdict.target) || []);
  const files = [...new Set(targets)].slice(0, MOST_FILES);
  const intro = introOf(document, passage);
  const earlier = ({ verdict, says }: Entry) => ({ verdict, says: says && mask(says) });
  const kept = answers.filter((answer) => stands(answer) && !answer.entry.inherited).map(({ entry }) => earlier(entry));
  const changed = answers
    .filter((answer) => !stands(answer))
    .map(async ({ entry, pins }) => ({
      ...earlier(entry),
      pins: await Promise.all(
        pins.filter(isBroken).map((pin) => describePin(review.lookups, pin, (path) => path || '.')),
      ),
    }));
  return {
    id,
    file: review.pathOf(subject),
    line: document.source.lineOf(passage.start),
    text: mask(textOf(document, passage)),
    headings: passage.headings.map(mask),
    ...(intro && { intro: shorten(mask(intro), LONGEST_INTRO) }),
    ...(files.length > 0 && { files }),
    ...(isPersonal && { isPersonal }),
    ...(changed.length > 0 && { changed: await Promise.all(changed) }),
    ...(kept.length > 0 && { kept }),
  };
}

export async function reviewPacket(inspection: Inspection, options: PacketOptions = {}): Promise<ReviewPacket> {
  const review = await openReview(inspection);
  const { project, secrets } = review.model;
  const [verdicts, asked] = await Promise.all([
    new Claims(project, review.documents()).all(),
    Promise.all(
      askedSubjects(inspection, review).map(async (subject) => ({ subject, answers: await review.answersTo(subject) })),
    ),
  ]);
  const byFile = groupBy(verdicts, ({ claim }) => claim.file);
  const claimsOf = ({ file, passage }: Subject) =>
    byFile.get(file)?.filter(({ claim }) => overlaps(claim.span, passage)) ?? [];
  const standings = await touchedByChange(inspection, asked, options, claimsOf);
  const due = standings
    .filter(({ subject, answers }) => isDue(answers) && (options.isWanted?.(subject.id) ?? true))
    .slice(0, options.limit);
  const passages = await Promise.all(due.map((standing) => duePassage(review, standing, claimsOf(standing.subject))));
  const files = [...groupBy(standings, ({ subject }) => subject.file)].map(([file, own]) => ({
    file: review.pathOf({ file }),
    loads: secrets.mask(whenItLoads(review, file)),
    ...(review.isPersonal(file) && { isPersonal: true as const }),
    ...tallyOf(own),
  }));
  return {
    schema: 1,
    instructions: INSTRUCTIONS,
    answerSchema: toJsonSchema(v.object({ answers: v.array(answerShape()) })),
    summary: tallyOf(standings),
    files,
    passages,
    notices: [...project.notices].map(secrets.mask),
  };
}
