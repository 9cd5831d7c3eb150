// What a review says of a passage, for `explain`, the editor's hover and the HTML report.
import { maskedPin } from '../engine/findings.ts';
import { withoutSecrets } from '../memory/secret-shapes.ts';
import { describePin } from '../review/describe-pin.ts';
import { type CheckedAnswer, isDue, type Review, stands } from '../review/review.ts';
import type { Occurrence, Subject } from '../review/subject.ts';
import type { ExplainedAnswer, ExplainedPassage } from '../types.ts';
import { overlaps, type Span } from '../util/spans.ts';

export type PassagePlace = Occurrence & { subject: Subject };

/** Each copy of a passage by itself. */
export const placesOfPassages = (review: Review): PassagePlace[] =>
  review.subjects().flatMap((subject) => subject.copies.map((copy) => ({ ...copy, subject })));

export const passagesAt = (review: Review, realPath: string, span: Span): PassagePlace[] =>
  placesOfPassages(review).filter(({ file, passage }) => file.realPath === realPath && overlaps(passage, span));

async function explainAnswer({ model, lookups }: Review, answer: CheckedAnswer): Promise<ExplainedAnswer> {
  const { entry } = answer;
  const { mask } = model.secrets;
  // Anyone can write to a record, so it may hold a credential that memory does not.
  const [says, correction, reason] = await Promise.all(
    [entry.says, entry.correction, entry.reason].map(async (text) => text && mask(await withoutSecrets(text))),
  );
  const pins = answer.pins.map(async (checked) => maskedPin(await describePin(lookups, checked), mask));
  return {
    verdict: entry.verdict,
    ...(says && { says }),
    ...(correction && { correction }),
    ...(reason && { reason }),
    stands: stands(answer),
    pins: await Promise.all(pins),
  };
}

export async function explainPassage(
  review: Review,
  { file, passage, subject }: PassagePlace,
): Promise<ExplainedPassage> {
  const answers = await review.answersTo(subject);
  return {
    line: file.document.source.lineOf(passage.start),
    state: isDue(answers) ? 'due' : 'answered',
    answers: await Promise.all(answers.map((answer) => explainAnswer(review, answer))),
  };
}
