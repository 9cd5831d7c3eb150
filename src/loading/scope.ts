import type { Document } from '../markdown/document.ts';
import { locateValues } from '../markdown/fields.ts';
import { matcherOf } from '../repository/glob-matcher.ts';
import { LIMITS } from '../util/limits.ts';
import type { Span } from '../util/spans.ts';
import { dropTrailingStars, expandBraces, splitAtCommas } from './patterns.ts';
import { CLIENT, type Release } from './releases.ts';

/** One pattern as its author wrote it. */
export interface Pattern {
  text: string;
  span: Span;
  /** What the client matches: braces expanded, a trailing `/**` dropped. */
  globs: string[];
  isNegation: boolean;
  /** Its braces expand past what the client allows one rule. */
  isOverBudget: boolean;
}

/** The files that a rule is for. */
export interface Scope {
  patterns: Pattern[];
  globs: string[];
  /** Takes a path relative to the rule's base folder. */
  matches(path: string): boolean;
}

/** The strings in a value, however its lists are nested. */
export const stringsIn = (value: unknown): string[] =>
  [value].flat(20).filter((item): item is string => typeof item === 'string');

function writtenPatterns(value: unknown, release: Release): string[] {
  // Older releases run the items of a list together, and don't split them at commas.
  if (Array.isArray(value) && !release.pathLists) return [stringsIn(value).join('').trim()];
  return stringsIn(value).flatMap(splitAtCommas);
}

/** Undefined when the client finds no patterns, or only `**`, and so loads the file always. */
export function readScope(document: Document, release: Release): Scope | undefined {
  const { frontmatter, source } = document;
  if (frontmatter?.data.paths === undefined) return undefined;
  const texts = writtenPatterns(frontmatter.data.paths, release).filter(Boolean);
  const field = document.fields.findLast(({ name }) => name === 'paths');
  const spans = locateValues(source, field?.value ?? frontmatter.yaml, texts);
  return scopeOf(texts, spans);
}

export function scopeOf(texts: readonly string[], spans: readonly Span[] = []): Scope | undefined {
  let budget: number = CLIENT.braceExpansions;
  const patterns = texts.map((text, index): Pattern => {
    const hasBraces = text.includes('{') && text.length <= LIMITS.patternCharacters;
    const expanded = hasBraces ? expandBraces(text, budget) : [text];
    if (hasBraces) budget -= expanded?.length ?? 0;
    return {
      text,
      span: spans[index] ?? { start: 0, end: 0 },
      globs: (expanded ?? [text]).map(dropTrailingStars).filter(Boolean),
      isNegation: text.startsWith('!'),
      isOverBudget: !expanded,
    };
  });
  const globs = patterns.flatMap((pattern) => pattern.globs);
  return globs.every((glob) => glob === '**') ? undefined : { patterns, globs, matches: matcherOf(globs) };
}

/** The first pattern that takes a path in. */
export const patternMatching = (scope: Scope, path: string): Pattern | undefined =>
  scope.patterns.find((pattern) => !pattern.isNegation && matcherOf(pattern.globs)(path));

/** The patterns of a `paths` that is a YAML list, whichever release reads it. None for a string. */
export function listedPatterns({ frontmatter }: Document): string[] {
  const value = frontmatter?.data.paths;
  return Array.isArray(value) ? stringsIn(value).flatMap(splitAtCommas) : [];
}
