// What the words around a version say about it.

import { isImperative } from '../../prose/instructions.ts';
import { hasCue, readAround } from '../cues.ts';
import type { VersionClaim } from './extract.ts';

/**
 * `exact`: this release is in use. `oldest`: the project runs on this release of its runtime, and on later ones.
 * `at-least`: this release or any later one is in use, so an upgrade leaves it true.
 */
export type Meaning = 'exact' | 'oldest' | 'at-least';

const NEARBY_CHARACTERS = 60;
const OUTSIDE_THE_PROJECT =
  /\s(?:-g|--global)\s|\b(?:npx|bunx|dlx|uvx|pipx|global add|(?:go|cargo|tool|brew) install)\s/;

/** The words next to the claim in its clause or cell, with their code and without emphasis. */
function wordsAround({ file: { document }, span }: VersionClaim) {
  const around = readAround(document, span);
  const plain = (start: number, end: number) => document.source.text.slice(start, end).replace(/[*_`]/g, '');
  const before = plain(Math.max(around.span.start, span.start - NEARBY_CHARACTERS), span.start);
  const after = plain(span.end, Math.min(around.span.end, span.end + NEARBY_CHARACTERS));
  return { ...around, before: before.split('|').at(-1) ?? '', after: after.split(/[,(|\n、，]/, 1)[0] ?? '' };
}

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];
const lastWords = (text: string, count: number) => wordsOf(text).slice(-count).join(' ');
const firstWords = (text: string, count: number) => wordsOf(text).slice(0, count).join(' ');

/**
 * "Python 3.12 `type` aliases" and "Node 22's test runner" tell since when something exists. So does a version in
 * brackets after a piece of code or an order, while "`api/` (Python 3.11)" describes a folder.
 */
function datesFeature({ file: { document }, span }: VersionClaim): boolean {
  const { text } = document.source;
  if (/^(?: `|['’]s)/.test(text.slice(span.end, span.end + 2))) return true;
  const before = text.slice(readAround(document, span).span.start, span.start);
  if (!before.endsWith(' (')) return false;
  const code = before.match(/`[^`]+`/g) ?? [];
  const isAlone = /^\+?\)/.test(text.slice(span.end, span.end + 2));
  return (
    /`[^`/]+` \($/.test(before) || (isAlone && (code.length > 0 ? !code.join().includes('/') : isImperative(before)))
  );
}

export function meaningOf(claim: VersionClaim): Meaning {
  const { before, after } = wordsAround(claim);
  if (hasCue('featureBefore', lastWords(before, 2)) || hasCue('featureAfter', firstWords(after, 1))) return 'at-least';
  // A runtime keeps what earlier releases brought, while "Svelte 4 syntax" is wrong in Svelte 5.
  if (claim.isRuntime && (hasCue('novelty', firstWords(after, 1)) || datesFeature(claim))) return 'at-least';
  const isMinimum =
    claim.hasMinimumSign ||
    hasCue('minimumBefore', `${lastWords(before, 2)} ${claim.product}`) ||
    hasCue('minimumAfter', firstWords(after, 2));
  if (!isMinimum) return 'exact';
  // "Use `slices.Sort` (Go 1.21+)" and "on Node 18+" tell where a feature works.
  const isAside = /\([^)]*$|\b(?:in|on|for|with) $/i.test(before) && !hasCue('inUse', lastWords(before, 2));
  return claim.isRuntime && !isAside ? 'oldest' : 'at-least';
}

/** Why the text need not mean the version of today, if the words next to it suggest that. */
export function excuseForVersion(claim: VersionClaim, meaning: Meaning): string | undefined {
  const { before, clause, heading, intro } = wordsAround(claim);
  if (OUTSIDE_THE_PROJECT.test(before)) return 'the command installs or runs it apart from the project';
  if (meaning === 'oldest') {
    // It opens its sentence, or follows another version that does, as in "Use Go 1.22+ and Node 20+".
    const opensItem = /^\P{L}*(?:use )?(?:$|\S+ \d)/iu.test(before);
    const context = [clause, claim.product, heading, intro].join('\n');
    return opensItem || hasCue('requirement', context) ? undefined : 'the minimum may be that of one feature or tool';
  }
  // The project's own need of a runtime is a statement of today, while "X requires React 17" is about X.
  const isRequired = claim.isRuntime && /^\W*(?:\w+ ){0,2}requires?:? $/i.test(before);
  if (!isRequired && !hasCue('inUse', lastWords(before, 2)) && hasCue('otherVersion', lastWords(before, 3)))
    return 'the words before it show that it need not be the version in use';
  return hasCue('compatibility', clause) ? 'the sentence is about an upgrade or about compatibility' : undefined;
}
