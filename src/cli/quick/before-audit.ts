// Tries the quick answer with the record of an earlier run. It runs before the rest of memlint is loaded.

import { Blobs, type GitEntry, isEdit } from '../../tree/blobs.ts';
import { mayMatter } from '../../tree/consulted.ts';
import { disk } from '../../tree/disk.ts';
import { findRepository } from '../../tree/find-repository.ts';
import { Git } from '../../tree/git.ts';
import { INDEX_DIFF, readRawDiff } from '../../tree/raw-diff.ts';
import { Spelling } from '../../tree/spelling.ts';
import { Tree } from '../../tree/tree.ts';
import { fromNative, join } from '../../util/paths.ts';
import { cacheFolderFor } from '../cache.ts';
import { type AuditRecord, fingerprintOf, QUICK_ANSWER, RECORD_KIND } from './record.ts';

type Side = GitEntry | null | undefined;

/** With more, an audit is the quicker way. */
const MOST_VERSIONS = 300;

// In a project of the usual size, two calls in turn end before Node has set up the streams to run them side by side.
const indexAgainst = (git: Git, commit: string) =>
  readRawDiff(git.runSync([...INDEX_DIFF, '--no-renames', commit, '--']).toString());

/** Whether both HEAD and the index differ from the audited state in nothing that matters, and so from each other. */
function isSameToAudit(git: Git, { base, differences, dependencies }: AuditRecord): boolean {
  const files = new Map<string, { audited: Side; inIndex: Side; inHead: Side }>();
  for (const [path, inBase, audited] of differences) files.set(path, { audited, inIndex: inBase, inHead: inBase });
  for (const { path, before, after } of indexAgainst(git, base))
    files.set(path, { audited: before, ...files.get(path), inIndex: after, inHead: after });
  for (const { path, before, after } of indexAgainst(git, 'HEAD'))
    files.set(path, { audited: after, ...files.get(path), inIndex: after, inHead: before });
  const versions = [...files].flatMap(([name, { audited, inIndex, inHead }]) =>
    [...new Set([inIndex, inHead])]
      .filter((side) => side?.id !== audited?.id || side?.mode !== audited?.mode)
      .map((side) => ({ path: join(git.root, name), isEdit: isEdit(audited, side), id: side?.id ?? '' })),
  );
  if (versions.length > MOST_VERSIONS) return false;
  // A first pass without contents settles most commits, and shows which contents are needed.
  const needed: typeof versions = [];
  for (const version of versions) {
    const read = () => void needed.push(version);
    if (mayMatter(dependencies, { ...version, read }) && needed.at(-1) !== version) return false;
  }
  const blobs = new Blobs(git);
  blobs.prefetch(needed.map(({ path, id }) => [path, id]));
  return !needed.some((version) =>
    mayMatter(dependencies, { ...version, read: () => blobs.read(version.path, version.id) }),
  );
}

/** Undefined where an audit is needed. Whatever goes wrong here, the audit explains better. */
export function answerFromRecord(cwd = process.cwd(), env = process.env): string | undefined {
  try {
    const root = findRepository(new Tree(disk), new Spelling(disk).of(fromNative(cwd)))?.root;
    const stored = root && cacheFolderFor(root, env)?.read(RECORD_KIND);
    if (!stored) return undefined;
    const record = JSON.parse(stored) as AuditRecord;
    const isSameOnDisk = record.onDisk.every(([path, wasRead, print]) => fingerprintOf(path, wasRead) === print);
    return isSameOnDisk && isSameToAudit(new Git(root, env), record) ? QUICK_ANSWER : undefined;
  } catch {
    return undefined;
  }
}
