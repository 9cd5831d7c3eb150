// Version ranges in each tool's syntax, as intervals. A pre-release counts as the release that it leads to.
import { type Clause, pep440Clauses, semverClauses } from './range-parsers.ts';

/** Major, minor and patch in one number, so that versions compare with `<`. */
type Rank = number;

/** The versions from `from` up to, but without, `to`. */
export interface Interval {
  from: Rank;
  to: Rank;
}

/** The allowed versions, lowest first. Never empty. */
export type Range = readonly Interval[];

const PART = 100_000;
const LONGEST_RANGE = 200;
export const ANY_VERSION: Range = [{ from: 0, to: Infinity }];

const rankOf = (parts: readonly number[]): Rank =>
  [0, 1, 2].reduce((rank, at) => rank * PART + Math.min(parts[at] ?? 0, PART - 1), 0);

const numbersIn = (version: string) => (/\d+(?:\.\d+)*/.exec(version)?.[0] ?? '0').split('.').map(Number);

/** All versions that begin with these numbers: `[3, 11]` gives 3.11.x. */
export const seriesOf = (parts: readonly number[]): Interval => ({
  from: rankOf(parts),
  to: rankOf(parts) + PART ** Math.max(0, 3 - parts.length),
});

/** The major and minor of the lowest version in a range. */
export function lowestOf(range: Range): number[] {
  const from = range[0]?.from ?? 0;
  return [Math.floor(from / PART ** 2), Math.floor(from / PART) % PART];
}

export const overlaps = (range: Range, { from, to }: Interval): boolean =>
  range.some((allowed) => allowed.from < to && from < allowed.to);

export const liesWithin = (range: Range, outer: Range): boolean =>
  range.every(({ from, to }) => outer.some((allowed) => allowed.from <= from && to <= allowed.to));

function intervalsOf({ operator, version, isPrefix }: Clause): Range {
  const parts = numbersIn(version);
  const { from, to } = seriesOf(isPrefix ? parts : [...parts, 0, 0]);
  const below = (end: Rank) => ({ from: 0, to: end });
  const above = (start: Rank) => ({ from: start, to: Infinity });
  if (operator === '>=') return [above(from)];
  if (operator === '>') return [above(to)];
  if (operator === '<=') return [below(to)];
  if (operator === '<') return [below(from)];
  if (operator === '!=') return [below(from), above(to)];
  return [{ from, to: operator === '~=' ? seriesOf(parts.slice(0, -1)).to : to }];
}

type Reading = Range | undefined;

function anyOf(ranges: readonly Reading[]): Reading {
  if (!ranges.every((range) => range !== undefined)) return undefined;
  const intervals = ranges.flat().filter(({ from, to }) => from < to);
  return intervals.length > 0 ? intervals.sort((a, b) => a.from - b.from) : undefined;
}

const intersect = (first: Reading, second: Reading): Reading =>
  first &&
  second &&
  anyOf(first.map((a) => second.map((b) => ({ from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) }))));

const allOf = (ranges: readonly Reading[]): Reading => ranges.reduce(intersect, ANY_VERSION);

/** `^1.2`, `~1.2.3`, `>=1` and `1.2`, which need no parser. A property test holds this to semver. */
function plainSemver(range: string): Reading {
  const [, operator, version] = /^(\^|~|>=|)v?(\d{1,5}(?:\.\d{1,5}){0,2})$/.exec(range) ?? [];
  if (!version) return undefined;
  const parts = numbersIn(version);
  const fixed = operator === '^' ? parts.findIndex(Boolean) + 1 || 3 : operator === '~' ? 2 : 3;
  return [{ from: rankOf(parts), to: operator === '>=' ? Infinity : seriesOf(parts.slice(0, fixed)).to }];
}

/** Leaves a range that is too long for a real one unread, which bounds the work on it. */
const reader = (read: (range: string) => Reading) => (range: string) =>
  range.length > LONGEST_RANGE ? undefined : read(range.trim());

export const npmRange = reader(
  (range) => plainSemver(range) ?? anyOf(semverClauses(range)?.map((all) => allOf(all.map(intervalsOf))) ?? []),
);

/** As npm's, but commas join the parts, and a bare `1.2` means `^1.2`. */
export const cargoRange = reader((range) =>
  allOf(range.split(',').map((part) => npmRange(part.trim().replace(/^(?=\d[^*x]*$)/, '^')))),
);

const pep440Range = (range: string): Reading =>
  /^>=[\d.]+$/.test(range) ? npmRange(range) : allOf(pep440Clauses(range)?.map(intervalsOf) ?? [undefined]);

/** Poetry and Composer join alternatives with `|` or `||`, and the parts of one with a comma or a space. */
const joinedParts = (readPart: (part: string) => Reading) =>
  reader((range) =>
    anyOf(
      range.split(/\|\|?/).map((alternative) => {
        if (alternative.includes(' - ')) return npmRange(alternative);
        const parts = alternative.replace(/([<>=~^]) +/g, '$1').match(/[^\s,]+/g) ?? [];
        return allOf(parts.map(readPart));
      }),
    ),
  );

/** PEP 440, and what Poetry adds to it: `^1.2`, `~1.2`, `1.2.*` and alternatives. */
export const pythonRange = joinedParts((part) => (/^(?:[\d^*]|~\d)/.test(part) ? npmRange(part) : pep440Range(part)));

/** Composer's `~1.2` allows 1.9, and its comparisons fill a short version up with zeros. PEP 440 does both too. */
export const composerRange = joinedParts((written) => {
  const part = written.replace(/@\w+$|-dev$/, '');
  return /^(?:[<>!]|~\d+\.)/.test(part) ? pep440Range(part.replace('~', '~=')) : npmRange(part.replace('==', '='));
});
