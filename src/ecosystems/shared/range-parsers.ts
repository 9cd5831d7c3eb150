// The packages that parse ranges. This file loads on first use, since most ranges are plain and need neither.
import { parse } from '@renovatebot/pep440/lib/specifier.js';
import validRange from 'semver/ranges/valid.js';

/** One comparison, such as `>=` and `1.2`. With `isPrefix` the version ends in `.*`. */
export interface Clause {
  operator: string;
  version: string;
  isPrefix: boolean;
}

/** The alternatives of one of npm's ranges, each as the comparisons that must all hold. */
export const semverClauses = (range: string): Clause[][] | undefined =>
  validRange(range, { loose: true })
    ?.split('||')
    .map((alternative) =>
      [...alternative.matchAll(/([<>]?=?)(\d\S*)/g)].map(([, operator, version = '']) => ({
        operator: operator || '==',
        version,
        isPrefix: false,
      })),
    );

export const pep440Clauses = (range: string): Clause[] | undefined =>
  // Despite its type, `parse` gives null for an invalid range, and no version for `===some-text`.
  parse(range)?.flatMap(({ operator, version, prefix }) => (version ? { operator, version, isPrefix: !!prefix } : []));
