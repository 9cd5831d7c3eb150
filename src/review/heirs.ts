// Mending one false statement gives its passage another id. The other false statements in it must still be reported.
import { groupBy } from '../util/collections.ts';
import { spansOfWords } from './passages.ts';
import type { Entry } from './shapes.ts';
import type { Subject } from './subject.ts';

const timesIn = ({ file, passage }: Subject, words: string | undefined) =>
  words ? spansOfWords(file.document, passage, words).length : 0;

/** Gives the false verdicts of passages that are gone to what those became. `unansweredIn` takes a path from the root. */
export function passOnFalseVerdicts(orphans: readonly Entry[], unansweredIn: (file: string) => Subject[]): void {
  const judgedFalse = orphans.filter(({ verdict }) => verdict === 'false');
  for (const siblings of groupBy(judgedFalse, ({ id, place }) => id + place).values()) {
    const [first, second] = siblings;
    if (!first || !second) continue;
    const heirs = unansweredIn(first.file).flatMap((subject) => {
      const left = siblings.filter(({ says }) => timesIn(subject, says) === 1);
      const mended = siblings.filter(({ says }) => timesIn(subject, says) === 0);
      if (left.length === 0 || mended.length === 0) return [];
      const isSuccessor =
        subject.place() === first.place || mended.some(({ correction }) => timesIn(subject, correction) > 0);
      return isSuccessor ? { subject, left } : [];
    });
    const [heir, rival] = heirs;
    if (heir && !rival)
      heir.subject.entries = heir.left.map((entry) => ({ ...entry, id: heir.subject.passage.words, inherited: true }));
  }
}
