// A person's word against a model's. It holds for as long as the passage keeps its words.
import type { Inspection } from '../../engine/inspection.ts';
import { spanOf } from '../../review/review.ts';
import type { Entry } from '../../review/shapes.ts';
import type { Subject } from '../../review/subject.ts';
import { overlaps } from '../../util/spans.ts';
import { type RecordWrites, recordWrites } from './answers.ts';
import { openReview } from './scope.ts';

/** Each place is `FILE:LINE`. Gives the words of the statements. */
export async function overrule(
  inspection: Inspection,
  places: readonly string[],
): Promise<RecordWrites & { words: string[] }> {
  const review = await openReview(inspection);
  const { project, secrets } = review.model;
  const overruled = new Set<Entry>();
  for (const place of places) {
    const [, name, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(place) ?? [];
    if (!name) throw new Error(`--overrule takes FILE:LINE, such as CLAUDE.md:12, not "${place}"`);
    const { realPath } = project.tree.locate(inspection.workspace.resolve(name));
    const isThere = ({ copies }: Subject, entry: Entry) =>
      copies.some((copy) => {
        const span = copy.file.realPath === realPath && spanOf(copy, entry);
        return span && overlaps(span, copy.file.document.source.lineSpan(Number(line)));
      });
    const found = review
      .subjects()
      .flatMap((subject) => subject.entries.filter((entry) => entry.verdict === 'false' && isThere(subject, entry)));
    if (found.length === 0) throw new Error(`no statement at ${place} was judged false`);
    for (const entry of found) overruled.add(entry);
  }
  const decided = (entry: Entry): Entry => {
    const { id, file, place, says, inherited } = entry;
    return overruled.has(entry) ? { id, file, place, verdict: 'overruled', says, inherited } : entry;
  };
  const writes = await recordWrites(review, new Map(review.subjects().map((one) => [one, one.entries.map(decided)])));
  return { ...writes, words: [...overruled].map(({ says = '' }) => secrets.mask(says)) };
}
