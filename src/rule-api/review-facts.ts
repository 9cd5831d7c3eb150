// The answers of a review, as rules see them.
import type { Claims } from '../claims/claims.ts';
import type { TextFile } from '../memory/memory-file.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { withoutSecrets } from '../memory/secret-shapes.ts';
import { describePin } from '../review/describe-pin.ts';
import { faultOfCorrection } from '../review/intake.ts';
import { type CheckedAnswer, Review, spanOf } from '../review/review.ts';
import type { Subject } from '../review/subject.ts';
import type { ExplainedPin } from '../types.ts';
import { once } from '../util/collections.ts';
import { overlaps, type Span } from '../util/spans.ts';
import { shorten, withSingleSpaces } from '../util/words.ts';

/** What a model judged, at one place in memory. */
export interface Statement {
  file: TextFile;
  span: Span;
  /** Its words on one line, which stay the same when the passage is re-wrapped. */
  words: string;
  /** Tells it from the other statements of its file. */
  id: string;
  verdict: CheckedAnswer['entry']['verdict'];
  /** Left out if it must not be written into memory. */
  correction: string | undefined;
  reason: string | undefined;
  pins: ExplainedPin[];
}

export interface ReviewFacts {
  /** Those that were judged false, with their pins, all of which hold. */
  contradicted(): Promise<Statement[]>;
  /** Those with a broken pin, with only the broken ones. */
  changed(): Promise<Statement[]>;
}

const LONGEST_WORDS = 200;

export function reviewFactsOf(model: ProjectModel, claims: () => Claims): ReviewFacts {
  const review = once(() => new Review(model));
  const isWanted = ({ file }: { file: TextFile }) => model.isWanted?.(file.path) ?? true;
  const checked = once(async () => {
    const subjects = review().isEmpty ? [] : review().subjects();
    const answers = subjects.flatMap((subject) =>
      (subject.copies.some(isWanted) ? subject.entries : [])
        .filter(({ evidence }) => evidence)
        // A lapse is no finding, so it matters only where it ends one.
        .map(async (entry) => ({
          subject,
          ...(await review().check(entry, (pin) => entry.verdict === 'false' || !('covers' in pin))),
        })),
    );
    return Promise.all(answers);
  });
  /** One fault gets one finding, and a rule's proof comes before a model's judgement. */
  const proven = once(async () =>
    (await claims().all()).filter((verdict) => verdict.outcome === 'false' && verdict.fault.severity !== 'info'),
  );

  async function statementsOf({ subject, entry, pins }: CheckedAnswer & { subject: Subject }): Promise<Statement[]> {
    const { says, verdict } = entry;
    const faults = await proven();
    const described = await Promise.all(pins.map((pin) => describePin(review().lookups, pin)));
    const [correction, reason] = await Promise.all(
      [entry.correction, entry.reason].map((text) => text && withoutSecrets(text)),
    );
    const isFit = says && correction === entry.correction && !faultOfCorrection(says, correction ?? '');
    return subject.copies.filter(isWanted).flatMap((copy) => {
      const [{ file }, span] = [copy, spanOf(copy, entry)];
      if (
        !span ||
        faults.some(({ claim }) => claim.file.realPath === file.realPath && overlaps(claim.focus ?? claim.span, span))
      )
        return [];
      const words = says ?? shorten(withSingleSpaces(file.document.source.slice(span)), LONGEST_WORDS);
      return {
        file,
        span,
        words,
        id: `${entry.id} ${says}`,
        verdict,
        correction: isFit ? correction : undefined,
        reason,
        pins: described,
      };
    });
  }

  const statements = async (choose: (answer: CheckedAnswer) => CheckedAnswer['pins']) => {
    const chosen = (await checked()).map((answer) => ({ ...answer, pins: choose(answer) }));
    return (await Promise.all(chosen.filter(({ pins }) => pins.length > 0).map(statementsOf))).flat();
  };
  return {
    contradicted: () =>
      statements(({ entry, pins }) =>
        entry.verdict === 'false' && pins.every(({ state }) => state === 'holds') ? pins : [],
      ),
    changed: () => statements(({ pins }) => pins.filter(({ state }) => state === 'broken')),
  };
}
