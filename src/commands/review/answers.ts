// Takes answers into the records. Nothing is written here.
import * as v from 'valibot';
import type { Inspection } from '../../engine/inspection.ts';
import type { FileWrite } from '../../engine/snapshots.ts';
import { Document } from '../../markdown/document.ts';
import { withoutSecrets } from '../../memory/secret-shapes.ts';
import { pinAtItsPlace } from '../../review/check-pin.ts';
import { Intake } from '../../review/intake.ts';
import { Refusal } from '../../review/make-pin.ts';
import { passagesOf } from '../../review/passages.ts';
import { formatRecord, RECORD_NAME, type ReviewRecord } from '../../review/record.ts';
import { type Review, spanOf, stands } from '../../review/review.ts';
import { type Answer, answerShape, type Entry, faultOfShape } from '../../review/shapes.ts';
import type { Subject } from '../../review/subject.ts';
import { groupBy, isRecord, remember } from '../../util/collections.ts';
import { overlaps } from '../../util/spans.ts';
import { openReview } from './scope.ts';

export interface Refused {
  /** Its place in the list, from 0. */
  index: number;
  id: string | undefined;
  reason: string;
  answer: unknown;
}

export interface Taken {
  kept: number;
  verdicts: Record<Answer['verdict'], number>;
  refused: Refused[];
}

/** The records that changed. */
export interface RecordWrites {
  root: string;
  shared: FileWrite | undefined;
  personal: FileWrite | undefined;
  /** The project's record is new, and git would never commit it. */
  startsIgnored: boolean;
}

/** An answer without `says` is about the rest of its passage. */
function isAboutSameWords(subject: Subject, a: Entry, b: Entry): boolean {
  if (a.says === undefined || b.says === undefined) return a.says === b.says;
  const [own, other] = [spanOf(subject, a), spanOf(subject, b)];
  return !own || !other || overlaps(own, other);
}

/** The entries of a file that this machine does not load, as in a sparse checkout, stay while their words do. */
function unseenEntries(review: Review, record: ReviewRecord, isPersonal: boolean): Entry[] {
  const { project } = review.model;
  const seen = new Set(review.documents().map((file) => review.pathOf({ file })));
  const assigned = new Set(review.subjects().flatMap(({ entries }) => entries));
  const unseen = record.entries.filter((entry) => !assigned.has(entry) && !seen.has(entry.file));
  return [...groupBy(unseen, ({ file }) => file)].flatMap(([file, entries]) => {
    if (isPersonal || review.lookups.whyBarred(file)) return [];
    const text = project.tree.textOf(project.absolute(file));
    const words = text === undefined ? undefined : passagesOf(new Document(Buffer.from(text))).map((one) => one.words);
    return entries.filter(({ id }) => words?.includes(id) ?? true);
  });
}

/** Each record with `replaced` in the place of those subjects' entries, and all that moved at its present place. */
export async function recordWrites(review: Review, replaced: ReadonlyMap<Subject, Entry[]>): Promise<RecordWrites> {
  const atItsPlace = async (subject: Subject, entry: Entry): Promise<Entry> => {
    const { pins } = await review.check(entry);
    const isAtFile = subject.copies.some((copy) => review.pathOf(copy) === entry.file);
    const file = isAtFile ? entry.file : review.pathOf(subject);
    return { ...entry, file, place: subject.place(), ...(pins.length > 0 && { evidence: pins.map(pinAtItsPlace) }) };
  };
  const writeOf = async (record: ReviewRecord | undefined, isPersonal: boolean) => {
    if (!record) return undefined;
    const own = review
      .subjects()
      .filter((subject) => subject.isPersonal === isPersonal)
      .flatMap((subject) => (replaced.get(subject) ?? subject.entries).map((entry) => atItsPlace(subject, entry)));
    const entries = [...(await Promise.all(own)), ...unseenEntries(review, record, isPersonal)];
    const [text, previous] = [formatRecord(entries), record.bytes];
    if (text === formatRecord(record.entries)) return undefined;
    const bytes = Buffer.from(previous?.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
    return { path: record.path, bytes, ...(previous && { previous }) };
  };
  const [shared, personal] = await Promise.all([writeOf(review.shared, false), writeOf(review.personal, true)]);
  const { root, snapshot } = review.model.project;
  return { root, shared, personal, startsIgnored: !!shared && !shared.previous && snapshot.ignores.has(RECORD_NAME) };
}

/** The entries of a passage once `fresh` ones have come. With `isPartial`, others were refused, and may yet follow. */
async function merged(review: Review, subject: Subject, fresh: Entry[], isPartial: boolean): Promise<Entry[]> {
  const earlier = await review.answersTo(subject);
  // With nothing left open, the rest of a passage is all of it.
  const isSettled = earlier.every((answer) => stands(answer) && !answer.entry.partial);
  const replacesAll = isSettled && !isPartial && fresh.some(({ says }) => says === undefined);
  const staying = earlier.filter((answer) => {
    const { entry } = answer;
    if (entry.verdict === 'overruled') return true;
    if (replacesAll || fresh.some((other) => isAboutSameWords(subject, entry, other))) return false;
    return stands(answer) && !entry.inherited ? entry.verdict !== 'no-claim' : isPartial;
  });
  return [...staying.map(({ entry }) => entry), ...fresh].map((entry) => ({
    ...entry,
    partial: isPartial || undefined,
    inherited: isPartial ? entry.inherited : undefined,
  }));
}

export async function takeAnswers(inspection: Inspection, answers: readonly unknown[]): Promise<Taken & RecordWrites> {
  const review = await openReview(inspection);
  const intake = new Intake(review);
  const subjects = new Map(review.subjects().map((subject) => [subject.id, subject]));
  const fresh = new Map<Subject, Entry[]>();
  const verdicts = { true: 0, false: 0, unsure: 0, 'no-claim': 0 };

  const take = async (given: unknown) => {
    // Models write null for a field that they mean to leave out.
    const parsed = v.safeParse(answerShape(), JSON.parse(JSON.stringify([given]), (_, value) => value ?? undefined)[0]);
    if (!parsed.success) throw new Refusal(faultOfShape(parsed.issues[0]));
    const answer = parsed.output;
    const subject = subjects.get(answer.id);
    if (!subject) throw new Refusal('no passage has this id; if its text was edited, ask for the due passages again');
    const entry = await intake.entryFor(subject, answer);
    const isOverruled = (old: Entry) => old.verdict === 'overruled' && isAboutSameWords(subject, old, entry);
    if (answer.verdict === 'false' && subject.entries.some(isOverruled))
      throw new Refusal('a person has overruled this verdict; leave these words out, and answer the rest');
    remember(fresh, subject, () => []).push(entry);
    verdicts[answer.verdict] += 1;
  };
  const refusals = answers.map((answer, index) =>
    take(answer).then(
      (): Refused[] => [],
      async (error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        const id = isRecord(answer) && typeof answer.id === 'string' ? answer.id : undefined;
        return [{ index, id, reason: review.model.secrets.mask(await withoutSecrets(error.message)), answer }];
      },
    ),
  );
  const refused = (await Promise.all(refusals)).flat();
  const replaced = [...fresh].map(async ([subject, entries]) => {
    const isPartial = refused.some(({ id }) => id === subject.id);
    return [subject, await merged(review, subject, entries, isPartial)] as const;
  });
  const kept = answers.length - refused.length;
  const writes = await recordWrites(review, new Map(await Promise.all(replaced)));
  return { kept, verdicts, refused, ...writes };
}
