// Keeps what an audit of the index consulted, for the quick answer of later runs.
import type { CacheFolder } from '../../cache/cache-folder.ts';
import type { Audit } from '../../commands/audit/audit.ts';
import type { GitEntry } from '../../tree/blobs.ts';
import { type AuditRecord, type Difference, fingerprintOf, hashOfWord, RECORD_KIND } from './record.ts';
import { sideOf, stagedPatch } from './staged-changes.ts';
import { editsNothingParsed, leavesUntouched, QUICK_ANSWER } from './untouched.ts';

function recordOf({ states, workspace, project }: Audit): AuditRecord | undefined {
  const { base, entries, afterEntries } = states ?? {};
  if (!states?.wasAllReadable() || !base || !entries || !afterEntries) return undefined;
  const { consulted, consultedInComparison } = workspace;
  const side = (entry: GitEntry | undefined) => (entry ? sideOf(entry.mode, entry.id) : '');
  return {
    base,
    differences: states.changes
      .flatMap(({ path, movedTo }) => (movedTo ? [path, movedTo] : path))
      .map((path): Difference => [path, side(entries.get(path)), side(afterEntries.get(path))]),
    parsed: [...consultedInComparison.parsed].flatMap((path) => project.inside(path) ?? []),
    words: [...consultedInComparison.words].map(hashOfWord),
    onDisk: [...consulted.paths].map((path) => {
      const wasRead = consulted.contents.has(path);
      return [path, wasRead, fingerprintOf(path, wasRead)];
    }),
  };
}

/** Gives the quick answer wherever a stored record would have, so that the cache changes no output. */
export async function keepRecord(audit: Audit, folder: CacheFolder | undefined): Promise<string | undefined> {
  try {
    const [record, { git }] = [recordOf(audit), audit.workspace];
    if (!record || !git) return undefined;
    folder?.write(RECORD_KIND, JSON.stringify(record));
    if (audit.counted.length > 0 || !editsNothingParsed(record, record.differences)) return undefined;
    return (await leavesUntouched(git, record, await stagedPatch(git, 'changed'))) ? QUICK_ANSWER : undefined;
  } catch {
    // The audit's own report stands.
    return undefined;
  }
}
