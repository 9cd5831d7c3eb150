// The shape of an answer, as a model gives it and as the record keeps it. docs/review.md describes both.
import * as v from 'valibot';
import { once } from '../util/collections.ts';

const VERDICTS = ['true', 'false', 'unsure', 'no-claim'] as const;
const MOST_PINS = 20;
export const MOST_NAMES = 200;
const [LONGEST_TEXT, LONGEST_QUOTE] = [600, 1500];

const text = (most = LONGEST_TEXT) => v.pipe(v.string(), v.regex(/\S/, 'it is empty'), v.maxLength(most));
const number = (most: number) => v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(most));
const path = () => v.pipe(v.string(), v.maxLength(LONGEST_TEXT));

/** Each kind of pin goes by a field that only it has. */
const citations = once(() => {
  const [after, ending] = [v.optional(text()), v.optional(text(40))];
  return {
    quote: v.object({ file: path(), quote: text(LONGEST_QUOTE), after }),
    count: v.object({ in: path(), count: text(), times: number(100_000), after, ending }),
    folder: v.object({ folder: path(), ending }),
    path: v.object({ path: path(), exists: v.boolean() }),
    covers: v.object({ covers: path(), ending }),
  };
});

const words = () => ({
  says: v.optional(text()),
  correction: v.optional(v.pipe(v.string(), v.maxLength(LONGEST_TEXT))),
  reason: v.optional(v.pipe(v.string(), v.maxLength(LONGEST_TEXT))),
});

export const answerShape = once(() =>
  v.object({
    id: v.string(),
    verdict: v.picklist(VERDICTS),
    ...words(),
    evidence: v.optional(v.pipe(v.array(v.union(Object.values(citations()))), v.maxLength(MOST_PINS))),
  }),
);

export const entryShape = once(() => {
  const { quote, count, folder, path: presence, covers } = citations();
  const pin = v.union([
    v.object({
      ...quote.entries,
      reach: v.optional(number(100)),
      under: v.optional(v.string()),
      /** How many twins it stands for. Default: 1. */
      times: v.optional(v.pipe(number(100), v.minValue(1))),
      /** No other file held it, so it is followed into one that does now. */
      follow: v.optional(v.boolean()),
    }),
    count,
    v.object({ ...folder.entries, names: v.pipe(v.array(path()), v.maxLength(MOST_NAMES)) }),
    presence,
    v.object({ ...covers.entries, sample: v.string() }),
  ]);
  return v.object({
    /** The `words` of its passage. */
    id: v.string(),
    file: path(),
    /** Tells apart the passages that have the same words. */
    place: v.string(),
    verdict: v.picklist([...VERDICTS, 'overruled']),
    ...words(),
    evidence: v.optional(v.pipe(v.array(pin), v.maxLength(MOST_PINS))),
    /** Another answer about its passage was refused, so the next one adds to it. */
    partial: v.optional(v.boolean()),
    /** It was given for earlier words of its passage, which is therefore due. */
    inherited: v.optional(v.boolean()),
  });
});

export type Answer = v.InferOutput<ReturnType<typeof answerShape>>;
export type Citation = NonNullable<Answer['evidence']>[number];
export type Entry = v.InferOutput<ReturnType<typeof entryShape>>;
export type Pin = NonNullable<Entry['evidence']>[number];
export type PinWith<Field extends string> = Extract<Pin, Record<Field, unknown>>;

/** Why a value is no answer. A union's own message would not say which field of a pin is wrong. */
export function faultOfShape(issue: v.BaseIssue<unknown>): string {
  const where = v.getDotPath(issue) ?? 'the answer';
  const pin = issue.path?.[0]?.key === 'evidence' ? issue.path[1]?.value : undefined;
  if (pin === undefined) return `${where}: ${issue.message}`;
  const [, shape] = Object.entries(citations()).find(([field]) => field in Object(pin)) ?? [];
  const [own] = (shape && v.safeParse(shape, pin).issues) || [];
  return own
    ? `evidence.${issue.path?.[1]?.key}.${v.getDotPath(own)}: ${own.message}`
    : `${where}: a pin needs one of the fields ${Object.keys(citations()).join(', ')}`;
}
