// Checks one answer before it is kept.
import { findSecrets } from '../memory/secret-shapes.ts';
import { once } from '../util/collections.ts';
import { lineAt, placesOf, quotableText } from '../util/quotes.ts';
import { shorten, withSingleSpaces } from '../util/words.ts';
import { makePin, Refusal } from './make-pin.ts';
import { spansOfWords } from './passages.ts';
import type { Review } from './review.ts';
import type { Answer, Entry, Pin } from './shapes.ts';
import type { Subject } from './subject.ts';

/** So many words in a row are a quotation, and no coincidence. */
const QUOTED_WORDS = 6;

const runsOf = (text: string): string[] =>
  (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [])
    .map((_, at, words) => words.slice(at, at + QUOTED_WORDS))
    .flatMap((run) => (run.length === QUOTED_WORDS ? run.join(' ') : []));

/** Why a correction may not be written into memory. It would import a file, hide text, or break out of its block. */
export function faultOfCorrection(says: string, correction: string): string | undefined {
  if (/[^\P{C}\n\t]/u.test(correction.replaceAll('\u200d', ''))) return 'holds invisible characters';
  const added = (correction.match(/(?<!\S)@\S+|<!--|-->|```|~~~/g) ?? []).find((mark) => !says.includes(mark));
  return added && `brings in "${added}", which changes what Claude Code loads`;
}

export class Intake {
  constructor(private readonly review: Review) {}

  /** Throws a `Refusal`. */
  async entryFor(subject: Subject, answer: Answer): Promise<Entry> {
    const { verdict } = answer;
    const says = answer.says && withSingleSpaces(answer.says.trim());
    const isJudged = verdict === 'true' || verdict === 'false';
    const correction = verdict === 'false' ? answer.correction?.trim() || undefined : undefined;
    const reason = verdict === 'false' || verdict === 'unsure' ? answer.reason?.trim() || undefined : undefined;
    await this.refuseWhatIsPrivate(subject, answer);
    this.checkWords(subject, verdict, says, correction);

    const text = subject.file.document.source.slice(subject.passage);
    const made = await Promise.allSettled(
      (answer.evidence ?? []).map((cited) => makePin(this.review.lookups, cited, text)),
    );
    const faults = made.flatMap((one) => (one.status === 'rejected' ? [one.reason] : []));
    if (faults.some((fault) => !(fault instanceof Refusal))) throw faults.find((fault) => !(fault instanceof Refusal));
    if (faults.length > 0) throw new Refusal(faults.map(({ message }) => message).join('. Also: '));
    const evidence = made.flatMap((one) => (one.status === 'fulfilled' ? one.value : []));
    if (isJudged && !evidence.some((pin) => verdict === 'true' || !('covers' in pin)))
      throw new Refusal(`a ${verdict} verdict needs evidence that decides it; without any, answer unsure`);
    for (const pin of evidence) this.checkQuoteOfMemory(subject, verdict, pin);

    const [id, file] = [subject.passage.words, this.review.pathOf(subject)];
    return {
      id,
      file,
      place: subject.place(),
      verdict,
      says,
      correction,
      reason,
      ...(evidence.length > 0 && { evidence }),
    };
  }

  private checkWords({ file, passage }: Subject, verdict: Answer['verdict'], says?: string, correction?: string): void {
    if (says === undefined && verdict === 'false')
      throw new Refusal('a false verdict needs "says": the words that are wrong');
    if (says === undefined) return;
    const { length } = spansOfWords(file.document, passage, says);
    const cited = `"${shorten(says, 80)}"`;
    if (length === 0) throw new Refusal(`${cited} is not in the passage; copy its words exactly, with their Markdown`);
    if (correction === undefined) return;
    if (length > 1)
      throw new Refusal(`${cited} stands ${length} times in the passage; give more words, so that one is meant`);
    const fault = withSingleSpaces(correction) === says ? 'is the same as "says"' : faultOfCorrection(says, correction);
    if (fault) throw new Refusal(`the correction ${fault}`);
  }

  /** Memory is evidence only against other memory that Claude reads along with it. */
  private checkQuoteOfMemory(subject: Subject, verdict: Answer['verdict'], pin: Pin): void {
    if (!('quote' in pin)) return;
    const { review } = this;
    const { project, memory } = review.model;
    const copies = subject.copies.filter((copy) => review.pathOf(copy) === pin.file);
    const isInPassage = copies.some(({ file: { document }, passage }) => {
      const [first = 0, last = 0] = [passage.start, passage.end].map((offset) => document.source.lineOf(offset));
      const code = quotableText(document.source.text, pin.file);
      return placesOf(code, pin).some(({ start }) => lineAt(code, start) >= first && lineAt(code, start) <= last);
    });
    if (isInPassage) throw new Refusal('a passage is no evidence for or against itself');
    const [own, other] = [subject.file.path, project.absolute(pin.file)].map((path) => memory.fileAt(path));
    if (verdict === 'false' && own && other?.isProse && own !== other && !memory.loadTogether(own, other))
      throw new Refusal(`${pin.file} never loads together with this passage, so the two do not contradict each other`);
  }

  private readonly personalRuns = once(() => {
    const { review } = this;
    const files = review.model.memory.analysed;
    const runsIn = (isPersonal: boolean) =>
      files
        .filter((file) => review.isPersonal(file) === isPersonal)
        .flatMap(({ document }) => runsOf(document.source.text));
    const runs = new Set(runsIn(true));
    for (const run of runs.size > 0 ? runsIn(false) : []) runs.delete(run);
    return runs;
  });

  private async refuseWhatIsPrivate({ isPersonal }: Subject, { says, correction, reason, evidence = [] }: Answer) {
    const text = [says, correction, reason, ...evidence.flatMap((pin) => Object.values(pin))].join('\n');
    if (this.review.model.secrets.mask(text) !== text || (await findSecrets(text)).length > 0)
      throw new Refusal('it holds a credential, which the record never keeps; leave the value out');
    if (!isPersonal && runsOf(`${correction} ${reason}`).some((run) => this.personalRuns().has(run)))
      throw new Refusal('it repeats words of personal memory, which the shared record never keeps');
  }
}
