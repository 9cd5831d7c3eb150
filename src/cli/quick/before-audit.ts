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

const indexAgainst = async (git: Git, commit: string) => [
  ...readRawDiff(await git.run([...INDEX_DIFF, '--no-renames', commit, '--'])),
];

/** Whether both HEAD and the index differ from the audited state in nothing that matters, and so from each other. */
async function isSameToAudit(git: Git, { base, differences, dependencies }: AuditRecord): Promise<boolean> {
  const [sinceBase, staged] = await Promise.all([indexAgainst(git, base), indexAgainst(git, 'HEAD')]);
  const files = new Map<string, { audited: Side; inIndex: Side; inHead: Side }>();
  for (const [path, inBase, audited] of differences) files.set(path, { audited, inIndex: inBase, inHead: inBase });
  for (const { path, before, after } of sinceBase)
    files.set(path, { audited: before, ...files.get(path), inIndex: after, inHead: after });
  for (const { path, before, after } of staged)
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
export async function answerFromRecord(cwd = process.cwd(), env = process.env): Promise<string | undefined> {
  try {
    const root = findRepository(new Tree(disk), new Spelling(disk).of(fromNative(cwd)))?.root;
    const stored = root && cacheFolderFor(root, env)?.read(RECORD_KIND);
    if (!stored) return undefined;
    const record = JSON.parse(stored) as AuditRecord;
    const isSameOnDisk = async () =>
      record.onDisk.every(([path, wasRead, fingerprint]) => fingerprintOf(path, wasRead) === fingerprint);
    const checks = await Promise.all([isSameToAudit(new Git(root, env), record), isSameOnDisk()]);
    return checks.every(Boolean) ? QUICK_ANSWER : undefined;
  } catch {
    return undefined;
  }
}
