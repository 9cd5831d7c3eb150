// What an audit of the index consulted, in a form that a later run can check without loading the rules.
import { digestOf } from '../../cache/cache-folder.ts';
import type { GitEntry } from '../../tree/blobs.ts';
import type { Dependencies } from '../../tree/consulted.ts';
import { disk } from '../../tree/disk.ts';

/** It holds file names, ids and hashes, and no text but the quotes of the committed review. */
export interface AuditRecord {
  /** The audited index was this commit with these differences. A side that lacks the path is null. */
  base: string;
  differences: [path: string, inBase: GitEntry | null, audited: GitEntry | null][];
  dependencies: Dependencies;
  /** What was read from the disk and not the index, such as the configuration, by `fingerprintOf`. */
  onDisk: [path: string, wasRead: boolean, fingerprint: string][];
}

export const RECORD_KIND = 'staged';
export const QUICK_ANSWER = 'No new problems: this change does not affect memory.\n';

export function fingerprintOf(path: string, wasRead: boolean): string {
  const kind = disk.kind(path) ?? '';
  if (kind === 'link') return `link ${digestOf(disk.linkTarget(path))}`;
  return kind === 'file' && wasRead ? digestOf(disk.read(path)) : kind;
}
