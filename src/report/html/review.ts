import type { Audit } from '../../commands/audit/audit.ts';
import { explainPassage, type PassagePlace, placesOfPassages } from '../../commands/explain-passages.ts';
import { askedFiles } from '../../commands/review/scope.ts';
import { textOf } from '../../review/passages.ts';
import { Review } from '../../review/review.ts';
import type { ExplainedAnswer } from '../../types.ts';
import { groupBy } from '../../util/collections.ts';
import { shorten, withSingleSpaces } from '../../util/words.ts';
import type { PagePassage, PageReview } from './data.ts';

const LONGEST_TEXT = 160;

const standsAsFalse = ({ verdict, stands }: ExplainedAnswer) => verdict === 'false' && stands;

async function describePassage(review: Review, place: PassagePlace): Promise<PagePassage & { isDue: boolean }> {
  const { line, state, answers } = await explainPassage(review, place);
  // Masking comes first, since a credential that is cut or re-wrapped may no longer be recognised.
  const text = review.model.secrets.mask(textOf(place.file.document, place.passage));
  const whyDue = answers.length > 0 ? 'changed' : 'new';
  return {
    line,
    text: shorten(withSingleSpaces(text), LONGEST_TEXT),
    state: answers.some(standsAsFalse) ? 'false' : state === 'due' ? whyDue : state,
    answers,
    isDue: state === 'due',
  };
}

/** The passages of the files that were asked for. Of a personal file, a page that may be shared gets only the counts. */
export async function describeReview(audit: Audit): Promise<PageReview[]> {
  const { project, memory } = audit;
  const review = new Review(audit);
  if (review.isEmpty) return [];
  const isAsked = askedFiles(audit, review);
  const byFile = groupBy(placesOfPassages(review), ({ file }) => file);
  const files = review
    .documents()
    .filter((file) => byFile.has(file) && isAsked(file))
    .filter((file) => !review.isPersonal(file) || memory.fileAt(file.path))
    .map(async (file) => {
      const places = byFile.get(file)?.sort((a, b) => a.passage.start - b.passage.start) ?? [];
      const passages = await Promise.all(places.map((place) => describePassage(review, place)));
      const due = passages.filter(({ isDue }) => isDue).length;
      return {
        path: project.show(file.path),
        answered: passages.length - due,
        due,
        false: passages.flatMap(({ answers }) => answers.filter(standsAsFalse)).length,
        passages: review.isPersonal(file) ? undefined : passages.map(({ isDue, ...passage }) => passage),
      };
    });
  return Promise.all(files);
}
