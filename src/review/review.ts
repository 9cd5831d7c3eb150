// Joins the recorded answers with today's passages, and checks their pins.
import { digestOf } from '../cache/cache-folder.ts';
import { documentsOf } from '../claims/document.ts';
import { rootOf } from '../loading/load.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { groupBy, once, remember } from '../util/collections.ts';
import type { Span } from '../util/spans.ts';
import { checkPin, type PinState } from './check-pin.ts';
import { passOnFalseVerdicts } from './heirs.ts';
import { Lookups } from './lookups.ts';
import { introOf, passagesOf, spansOfWords } from './passages.ts';
import { RECORD_NAME, type ReviewRecord, readRecord } from './record.ts';
import type { Entry, Pin } from './shapes.ts';
import type { Occurrence, Subject } from './subject.ts';

export interface CheckedAnswer {
  entry: Entry;
  pins: PinState[];
}

export const isBroken = ({ state }: PinState): boolean => state === 'broken' || state === 'lapsed';

export const stands = ({ pins }: CheckedAnswer): boolean => !pins.some(isBroken);

export const isDue = (answers: readonly CheckedAnswer[]): boolean =>
  answers.length === 0 || answers.some((answer) => answer.entry.inherited || !stands(answer));

/** Where the statement of an answer stands. Undefined if the passage lacks its words, as in a forged record. */
export const spanOf = ({ file, passage }: Occurrence, { says }: Pick<Entry, 'says'>): Span | undefined =>
  says === undefined ? { start: passage.start, end: passage.end } : spansOfWords(file.document, passage, says)[0];

const placeOf = ({ file: { home, scope, document }, passage }: Occurrence, isPersonal: boolean) =>
  digestOf(JSON.stringify([home, scope, isPersonal, passage.headings, introOf(document, passage)])).slice(0, 4);

export class Review {
  readonly lookups: Lookups;
  readonly shared: ReviewRecord;
  /** Undefined where the user's own files are left out, or the machine has no place for it. */
  readonly personal: ReviewRecord | undefined;
  private readonly states = new Map<Pin, Promise<PinState>>();

  constructor(readonly model: ProjectModel) {
    const { project } = model;
    const { personalRecord } = project.folders;
    this.lookups = new Lookups(model);
    this.shared = readRecord(project, project.absolute(RECORD_NAME));
    this.personal = personalRecord ? readRecord(project, personalRecord) : undefined;
  }

  get isEmpty(): boolean {
    return this.shared.entries.length + (this.personal?.entries.length ?? 0) === 0;
  }

  readonly documents = once(() => documentsOf(this.model).filter((file) => this.personal || !this.isPersonal(file)));

  /** In load order, so what loads at launch comes first. */
  readonly subjects = once((): Subject[] => {
    const occurrences = this.documents().flatMap((file) => {
      const isPersonal = this.isPersonal(file);
      return passagesOf(file.document).map((passage) => ({ file, passage, isPersonal }));
    });
    const [shared, personal] = [this.shared, this.personal].map((record) =>
      groupBy(record?.entries ?? [], ({ id }) => id),
    );
    const byFirst = new Map<Occurrence, Subject>();
    for (const [words, twins] of groupBy(occurrences, ({ passage }) => passage.words)) {
      const groups = [...groupBy(twins, (one) => twins.length > 1 && placeOf(one, one.isPersonal))];
      const subjects = groups.flatMap(([place, copies]) =>
        copies.slice(0, 1).map((first) => {
          const id = groups.length > 1 ? `${words}-${place}` : words;
          const subject = { ...first, id, place: once(() => placeOf(first, first.isPersonal)), copies, entries: [] };
          byFirst.set(first, subject);
          return subject;
        }),
      );
      this.assign(
        shared?.get(words),
        subjects.filter(({ isPersonal }) => !isPersonal),
      );
      this.assign(
        personal?.get(words),
        subjects.filter(({ isPersonal }) => isPersonal),
      );
    }
    const subjects = occurrences.flatMap((one) => byFirst.get(one) ?? []);
    this.passOn(
      this.shared,
      subjects.filter(({ isPersonal }) => !isPersonal),
    );
    this.passOn(
      this.personal,
      subjects.filter(({ isPersonal }) => isPersonal),
    );
    return subjects;
  });

  /** From the root. */
  pathOf({ file }: Pick<Occurrence, 'file'>): string {
    const { project } = this.model;
    return project.inside(file.realPath) ?? project.inside(file.path) ?? '';
  }

  /** Pins that are checked in one tick share their reading. */
  check(entry: Entry, isWanted: (pin: Pin) => boolean = () => true): Promise<CheckedAnswer> {
    const pins = (entry.evidence ?? []).filter(isWanted);
    const states = pins.map((pin) => remember(this.states, pin, () => checkPin(this.lookups, pin)));
    return Promise.all(states).then((checked) => ({ entry, pins: checked }));
  }

  answersTo({ entries }: Subject): Promise<CheckedAnswer[]> {
    return Promise.all(entries.map((entry) => this.check(entry)));
  }

  isPersonal({ path, realPath }: { path: string; realPath: string }): boolean {
    const { project, memory } = this.model;
    const loaded = memory.fileAt(path);
    const inside = project.inside(realPath);
    if (inside === undefined || (loaded && rootOf(loaded).level !== 'project' && !project.isTracked(realPath)))
      return true;
    return this.lookups.whyBarred(inside) !== undefined;
  }

  private passOn(record: ReviewRecord | undefined, subjects: readonly Subject[]): void {
    const assigned = new Set(subjects.flatMap(({ entries }) => entries));
    passOnFalseVerdicts(record?.entries.filter((entry) => !assigned.has(entry)) ?? [], (file) =>
      subjects.filter(({ entries, copies }) => entries.length === 0 && copies.some((one) => this.pathOf(one) === file)),
    );
  }

  /** Each passage gets the answers that were given at its place, or else in its file, or else where it moved from. */
  private assign(entries: readonly Entry[] | undefined, subjects: readonly Subject[]): void {
    if (!entries) return;
    const open = new Set(groupBy(entries, ({ place }) => place).values());
    const tests: ((entry: Entry, subject: Subject) => boolean)[] = [
      (entry, subject) => (open.size === 1 && subjects.length === 1) || entry.place === subject.place(),
      (entry, subject) => subject.copies.some((copy) => this.pathOf(copy) === entry.file),
      () => true,
    ];
    for (const fits of tests)
      for (const subject of subjects) {
        const own =
          subject.entries.length === 0 && [...open].find((group) => group.some((entry) => fits(entry, subject)));
        if (own && open.delete(own)) subject.entries = own;
      }
  }
}
