import { type Audit, type AuditRequest, runAudit } from '../engine/audit.ts';
import { planFixes } from '../engine/fixes.ts';
import { renderDiff } from '../report/diff.ts';
import { count } from '../util/words.ts';
import { currentTerminal, print, tell } from './io.ts';
import { writeFiles } from './write-files.ts';

/** Writes the fixes, and returns the audit of what is left. */
export async function fix(request: AuditRequest, allowUnsafe: boolean): Promise<Audit> {
  const { rewrites, fixed, audit } = await planFixes(request, allowUnsafe);
  writeFiles(
    audit.project.root,
    rewrites.map(({ path, before, after }) => ({ path, bytes: after, previous: before })),
  );
  const staging = request.staged ? ' Stage them with git add.' : '';
  tell(
    fixed > 0 ? `Fixed ${count(fixed, 'finding')} in ${count(rewrites.length, 'file')}.${staging}` : 'Nothing to fix.',
  );
  return request.staged ? runAudit(request) : audit;
}

/** Prints the fixes as a diff, and returns the audit of the files as they are. */
export async function previewFixes(request: AuditRequest, allowUnsafe: boolean): Promise<Audit> {
  const { rewrites, fixed, audit } = await planFixes(request, allowUnsafe);
  for (const { path, before, after } of rewrites) {
    print(
      renderDiff(
        audit.project.inside(path) ?? path,
        before.toString(),
        after.toString(),
        audit.secrets.mask,
        currentTerminal(),
      ),
    );
  }
  tell(
    fixed > 0
      ? `Would fix ${count(fixed, 'finding')} in ${count(rewrites.length, 'file')}. Nothing was written.`
      : 'Nothing to fix.',
  );
  return fixed > 0 || request.staged ? runAudit(request) : audit;
}
