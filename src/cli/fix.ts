import type { Audit } from '../commands/audit/audit.ts';
import { type FixPlan, planFixes, withoutHeldBack } from '../commands/audit/fix-plan.ts';
import { Auditor, type AuditorOptions } from '../commands/auditor.ts';
import { newFindings } from '../engine/new-findings.ts';
import { describeLaunchChange } from '../report/change.ts';
import { renderDiff } from '../report/diff.ts';
import { count, listOf } from '../util/words.ts';
import { currentTerminal, print, tell } from './io.ts';
import { writeFiles } from './write-files.ts';

/** `afterword` follows the account, if there was anything to fix. */
function tellOutcome(plan: FixPlan, verb: string, afterword: string, unstaged: readonly string[]): void {
  const { fixed, rewrites, heldBack } = plan;
  for (const { finding, wouldAdd } of heldBack) {
    tell(
      `Left ${finding.file}:${finding.line} alone, since its fix adds ${wouldAdd.rule} in ${wouldAdd.file}: ${wouldAdd.message}. --unsafe-fixes applies it all the same.`,
    );
  }
  const cost = describeLaunchChange(plan);
  if (fixed.length > 0)
    tell(
      `${verb} ${count(fixed.length, 'finding')} in ${count(rewrites.length, 'file')}. Launch cost: ${cost}.${afterword}`,
    );
  else if (unstaged.length > 0)
    tell(`The fixes are on disk already, but not staged. Run: git add ${listOf(unstaged, 10).replaceAll(', ', ' ')}`);
  else if (heldBack.length === 0) tell('Nothing to fix.');
}

/** The files whose staged text has a fault that the disk no longer has. */
function mendedOnDisk(staged: Audit, { audit: onDisk }: FixPlan): string[] {
  const mended = newFindings(onDisk.all, staged.counted, String).filter(({ fix }) => fix);
  return [...new Set(mended.map(({ file }) => file))];
}

/** Keeps the report from offering --fix for what only waits to be staged. */
const withoutFixesIn = (audit: Audit, files: readonly string[]): Audit => ({
  ...audit,
  diagnostics: audit.diagnostics.map((finding) =>
    files.includes(finding.file) ? { ...finding, fix: undefined } : finding,
  ),
});

/** Writes the fixes, and returns the audit of what is left. */
export async function fix(request: AuditorOptions, allowUnsafe: boolean): Promise<Audit> {
  const plan = await planFixes(request, allowUnsafe);
  const { rewrites, audit } = plan;
  writeFiles(
    audit.project.root,
    rewrites.map(({ path, before, after }) => ({ path, bytes: after, previous: before })),
  );
  const left = request.staged ? await new Auditor(request).audit() : audit;
  const unstaged = request.staged ? mendedOnDisk(left, plan) : [];
  tellOutcome(plan, 'Fixed', request.staged ? ' Stage them with git add.' : '', unstaged);
  return withoutFixesIn(withoutHeldBack(left, plan), unstaged);
}

/** Prints the fixes as a diff, and returns the audit of the files as they are. */
export async function previewFixes(request: AuditorOptions, allowUnsafe: boolean): Promise<Audit> {
  const plan = await planFixes(request, allowUnsafe);
  const { rewrites, audit } = plan;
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
  const asIs = rewrites.length > 0 || request.staged ? await new Auditor(request).audit() : audit;
  tellOutcome(plan, 'Would fix', ' Nothing was written.', request.staged ? mendedOnDisk(asIs, plan) : []);
  return withoutHeldBack(asIs, plan);
}
