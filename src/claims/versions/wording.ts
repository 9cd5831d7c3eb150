// What the words around a version say about it.

import { leadIns } from '../../markdown/lead-ins.ts';
import { CALLED_GONE, cuesAround, holdsWordOf, sentenceAround } from '../cues.ts';
import type { VersionClaim } from './extract.ts';
import { VERSION_CUES } from './words.ts';

/**
 * `exact`: this release is in use. `oldest`: the project runs on this release of its runtime, and on later ones.
 * `at-least`: this release or any later one is in use, so an upgrade leaves it true.
 */
export type Meaning = 'exact' | 'oldest' | 'at-least';

type List = keyof typeof VERSION_CUES;

const NEARBY_CHARACTERS = 60;
const OUTSIDE_THE_PROJECT =
  /\s(?:-g|--global)\s|\b(?:npx|bunx|dlx|uvx|pipx|global add|(?:go|cargo|tool|brew) install)\s/;

const has = (list: List, text: string) => holdsWordOf(VERSION_CUES[list], text);

/** The text of the claim's clause on each side of it, without emphasis. */
function clauseAround({ file, span }: VersionClaim): { before: string; after: string } {
  const { text } = file.document.source;
  const clauses = (from: number, to: number) =>
    text
      .slice(Math.max(0, from), to)
      .replace(/[*_`]/g, '')
      .split(/\n\s*(?:[-+#|\n]|\d+\.)|[.;!?]\s|[。；|]/);
  return {
    before: clauses(span.start - NEARBY_CHARACTERS, span.start).at(-1) ?? '',
    after: clauses(span.end, span.end + NEARBY_CHARACTERS)[0]?.split(/[,(\n、，]/)[0] ?? '',
  };
}

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];
const lastWords = (text: string, count: number) => wordsOf(text).slice(-count).join(' ');
const firstWords = (text: string, count: number) => wordsOf(text).slice(0, count).join(' ');

/**
 * "`tomllib` (Python 3.11)", "Python 3.12 `type` aliases" and "Node 22's test runner" tell since when something exists.
 * "`api/` (Python 3.11)" describes a folder.
 */
function datesFeature({ file, span }: VersionClaim): boolean {
  const { text } = file.document.source;
  const before = text.slice(Math.max(0, span.start - NEARBY_CHARACTERS), span.start);
  return /`[^`/]+` \($/.test(before) || /^(?: `|['’]s)/.test(text.slice(span.end, span.end + 2));
}

export function meaningOf(claim: VersionClaim): Meaning {
  const { before, after } = clauseAround(claim);
  if (has('featureBefore', lastWords(before, 2)) || has('featureAfter', firstWords(after, 1))) return 'at-least';
  // A runtime keeps what earlier releases brought, while "Svelte 4 syntax" is wrong in Svelte 5.
  if (claim.isRuntime && (has('novelty', firstWords(after, 1)) || datesFeature(claim))) return 'at-least';
  const isMinimum =
    claim.hasMinimumSign ||
    has('minimumBefore', `${lastWords(before, 2)} ${claim.product}`) ||
    has('minimumAfter', firstWords(after, 2));
  if (!isMinimum) return 'exact';
  // "Use `slices.Sort` (Go 1.21+)" and "on Node 18+" tell where a feature works.
  const isAside = /\([^)]*$|\b(?:in|on|for|with) $/i.test(before) && !has('inUse', lastWords(before, 2));
  return claim.isRuntime && !isAside ? 'oldest' : 'at-least';
}

/** Whether it stands in a changelog or the like, which no later change makes false. */
export const isInRecord = ({ file, span }: VersionClaim): boolean =>
  has('record', leadIns(file.document, span.start).heading?.text ?? '');

/** Why the text need not mean the version of today, if its words suggest that. */
export function excuseFor(claim: VersionClaim, meaning: Meaning): string | undefined {
  const { document } = claim.file;
  const { before } = clauseAround(claim);
  const sentence = sentenceAround(document, claim.span);
  if (cuesAround(document, claim.span).isGone) return CALLED_GONE;
  const { heading, intro } = leadIns(document, claim.span.start);
  const leads = [heading?.text ?? '', intro?.text.slice(-NEARBY_CHARACTERS) ?? ''];
  if (leads.some((lead) => has('warning', lead))) return 'it stands in a list of what not to do';
  if (OUTSIDE_THE_PROJECT.test(before)) return 'the command installs or runs it apart from the project';
  if (meaning === 'oldest') {
    // It opens its sentence, or follows another version that does, as in "Use Go 1.22+ and Node 20+".
    const opensItem = /^\P{L}*(?:use )?(?:$|\S+ \d)/iu.test(before);
    const context = [sentence, claim.product, ...leads].join('\n');
    return opensItem || has('requirement', context) ? undefined : 'the minimum may be that of one feature or tool';
  }
  // The project's own need of a runtime is a statement of today, while "X requires React 17" is about X.
  const isRequired = claim.isRuntime && /^\W*(?:\w+ ){0,2}requires?:? $/i.test(before);
  if (!isRequired && !has('inUse', lastWords(before, 2)) && has('otherVersion', lastWords(before, 3)))
    return 'the words before it show that it need not be the version in use';
  return has('compatibility', sentence) ? 'the sentence is about an upgrade or about compatibility' : undefined;
}
