// Tries the quick answer with the record of an earlier run. It runs before the rest of memlint is loaded.
import { disk } from '../../tree/disk.ts';
import { findRepository } from '../../tree/find-repository.ts';
import { Git } from '../../tree/git.ts';
import { Tree } from '../../tree/tree.ts';
import { fromNative } from '../../util/paths.ts';
import { cacheFolderFor } from '../cache.ts';
import { type AuditRecord, RECORD_KIND } from './record.ts';
import { stagedPatch } from './staged-changes.ts';
import { leavesUntouched, QUICK_ANSWER, stillHolds } from './untouched.ts';

/** Undefined where an audit is needed. Whatever goes wrong here, the audit explains better. */
export async function answerFromRecord(cwd = process.cwd(), env = process.env): Promise<string | undefined> {
  try {
    const root = findRepository(new Tree(disk), fromNative(cwd))?.root;
    const stored = root && cacheFolderFor(root, env)?.read(RECORD_KIND);
    if (!stored) return undefined;
    const [git, record] = [new Git(root, env), JSON.parse(stored) as AuditRecord];
    const checks = await Promise.all([
      stagedPatch(git, 'changed').then((patch) => leavesUntouched(git, record, patch)),
      stillHolds(git, record),
    ]);
    return checks.every(Boolean) ? QUICK_ANSWER : undefined;
  } catch {
    return undefined;
  }
}
