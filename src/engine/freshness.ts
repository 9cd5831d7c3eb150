import { type Age, REVIEW_AFTER_DAYS } from '../memory/ages.ts';
import type { Rule } from '../rule-api/rule.ts';
import type { AuditedFile, Finding } from '../types.ts';
import { groupBy } from '../util/collections.ts';
import { count, listOf } from '../util/words.ts';
import { type Diagnostic, needsAttention } from './findings.ts';

const tally = (findings: readonly Finding[]) =>
  listOf(
    [...groupBy(findings, ({ rule }) => rule)].map(([rule, own]) => (own.length > 1 ? `${rule} ×${own.length}` : rule)),
    4,
  );

export const isOverdue = (age: Age | undefined): boolean =>
  !!age && age.days >= REVIEW_AFTER_DAYS && age.changedFiles > 0;

export function describeAge(age: Age | undefined): string {
  if (!age) return 'age unknown';
  if (isOverdue(age))
    return `unchanged for ${count(age.days, 'day')} while ${count(age.changedFiles, 'file')} that it covers changed`;
  return age.days === 0 ? 'changed today' : `changed ${count(age.days, 'day')} ago`;
}

/** `findings` are those of one file. */
export function freshnessOf(
  rules: readonly Rule[],
  findings: readonly Diagnostic[],
  age: Age | undefined,
): Pick<AuditedFile, 'freshness' | 'freshnessReason'> {
  const serious = findings.filter(needsAttention);
  const stale = serious.filter(({ rule }) => rules.find(({ id }) => id === rule)?.freshness === 'stale');
  if (stale.length > 0) return { freshness: 'stale', freshnessReason: tally(stale) };
  if (serious.length > 0) return { freshness: 'needs-review', freshnessReason: tally(serious) };
  return isOverdue(age)
    ? { freshness: 'needs-review', freshnessReason: describeAge(age) }
    : { freshness: 'fresh', freshnessReason: `no findings; ${describeAge(age)}` };
}
