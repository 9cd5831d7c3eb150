// What an audit of the index consulted, in a form that a later run can check without loading the rules.
import { digestOf } from '../../cache/cache-folder.ts';
import { disk } from '../../tree/disk.ts';

/** A path from the root, with its mode and blob id in a commit and in the index. A side that lacks it is empty. */
export type Difference = [path: string, inCommit: string, inIndex: string];

/** It holds file names, ids and hashes, and no text. */
export interface AuditRecord {
  /** The audited index was this commit with these differences. */
  base: string;
  differences: Difference[];
  /** The files of the index that were read for more than a search for words, from the root. */
  parsed: string[];
  /** The words that were looked for in code, by `hashOfWord`. */
  words: number[];
  /** What was read from the disk and not the index, such as the configuration, by `fingerprintOf`. */
  onDisk: [path: string, wasRead: boolean, fingerprint: string][];
}

export const RECORD_KIND = 'staged';

/** FNV-1a. It is too short to give a word away, and two words that share one only cost a full audit. */
export function hashOfWord(word: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < word.length; at += 1) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

export function fingerprintOf(path: string, wasRead: boolean): string {
  const kind = disk.kind(path) ?? '';
  if (kind === 'link') return `link ${digestOf(disk.linkTarget(path))}`;
  return kind === 'file' && wasRead ? digestOf(disk.read(path)) : kind;
}
