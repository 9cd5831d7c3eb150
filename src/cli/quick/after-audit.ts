// Keeps what an audit of the index consulted, for the quick answer of later runs.
import type { Audit } from '../../commands/audit/audit.ts';
import { isEdit } from '../../tree/blobs.ts';
import { pathsOf } from '../../tree/changes.ts';
import { type AuditRecord, fingerprintOf, QUICK_ANSWER, RECORD_KIND } from './record.ts';

function recordOf({ states, workspace }: Audit): AuditRecord | undefined {
  const { base, entries, afterEntries } = states ?? {};
  if (!states?.wasAllReadable() || !base || !entries || !afterEntries) return undefined;
  const { consulted, consultedInComparison } = workspace;
  return {
    base,
    differences: pathsOf(states.changes).map((path) => [
      path,
      entries.get(path) ?? null,
      afterEntries.get(path) ?? null,
    ]),
    dependencies: consultedInComparison.dependencies,
    onDisk: [...consulted.paths].map((path) => {
      const wasRead = consulted.contents.has(path);
      return [path, wasRead, fingerprintOf(path, wasRead)];
    }),
  };
}

/** Gives the quick answer wherever a stored record might have, so that the cache changes no output. */
export function keepRecord(audit: Audit): string | undefined {
  try {
    const record = recordOf(audit);
    if (!record) return undefined;
    const { workspace, project, counted } = audit;
    workspace.cache.folder?.write(RECORD_KIND, JSON.stringify(record));
    const { contents } = workspace.consultedInComparison;
    const isUnread = record.differences.every(
      ([path, from, to]) => isEdit(from, to) && !contents.has(project.absolute(path)),
    );
    return isUnread && counted.length === 0 ? QUICK_ANSWER : undefined;
  } catch {
    // The audit's own report stands.
    return undefined;
  }
}
