// The quick answer of --staged, for a commit that changes nothing that an audit consulted.
import type { Git } from '../../tree/git.ts';
import { type AuditRecord, type Difference, fingerprintOf, hashOfWord } from './record.ts';
import { differencesFrom, type Patch, stagedPatch } from './staged-changes.ts';

export const QUICK_ANSWER = 'No new problems: this change does not affect memory.\n';

/** A changed line with one of these can turn other lines into a comment or a string, or back into code. */
const BLOCK_COMMENT_MARK = /\/\*|\*\/|<!--|-->|"{3}|'{3}|--\[\[|\]\]|`|^[+-]=(?:begin|end)/m;

/** Adding or removing a file can change what any path means, so only an edit of a regular file can be passed over. */
export function editsNothingParsed({ parsed }: AuditRecord, differences: readonly Difference[]): boolean {
  const wasParsed = new Set(parsed);
  return differences.every(
    ([path, from, to]) => from === to || (from.startsWith('100') && to.startsWith('100') && !wasParsed.has(path)),
  );
}

/** Whether what is staged leaves alone all that the audit consulted. */
export async function leavesUntouched(git: Git, record: AuditRecord, { differences, lines }: Patch): Promise<boolean> {
  const words = new Set(record.words);
  const lacksWords = (text: string | undefined) =>
    text !== undefined && !text.match(/\w+/g)?.some((word) => words.has(hashOfWord(word)));
  if (!editsNothingParsed(record, differences) || !lacksWords(lines)) return false;
  return words.size === 0 || !BLOCK_COMMENT_MARK.test(lines ?? '') || lacksWords((await stagedPatch(git, 'all')).lines);
}

/** Whether an audit of today's index would consult the same, although other commits may have been made since. */
export async function stillHolds(git: Git, record: AuditRecord): Promise<boolean> {
  const now = await differencesFrom(git, record.base);
  const sinceAudit = new Map(
    record.differences.map(([path, inBase, audited]): [string, Difference] => [path, [path, audited, inBase]]),
  );
  for (const [path, inBase, staged] of now) sinceAudit.set(path, [path, sinceAudit.get(path)?.[1] ?? inBase, staged]);
  return (
    editsNothingParsed(record, [...sinceAudit.values()]) &&
    record.onDisk.every(([path, wasRead, fingerprint]) => fingerprintOf(path, wasRead) === fingerprint)
  );
}
