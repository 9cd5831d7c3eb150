import type { Audit } from '../commands/audit/audit.ts';
import { type FixPlan, planFixes, withoutHeldBack } from '../commands/audit/fix-plan.ts';
import { Auditor, type AuditorOptions } from '../commands/auditor.ts';
import { describeLaunchChange } from '../report/change.ts';
import { renderDiff } from '../report/diff.ts';
import { count } from '../util/words.ts';
import { currentTerminal, print, tell } from './io.ts';
import { writeFiles } from './write-files.ts';

/** `afterword` follows the account, if there was anything to fix. */
function tellOutcome({ fixed, rewrites, heldBack, launchTokens }: FixPlan, verb: string, afterword: string): void {
  for (const { finding, wouldAdd } of heldBack) {
    tell(
      `Left ${finding.file}:${finding.line} alone, since its fix adds ${wouldAdd.rule} in ${wouldAdd.file}: ${wouldAdd.message}. --unsafe-fixes applies it all the same.`,
    );
  }
  const cost = describeLaunchChange({ base: null, launchTokens, files: [] });
  if (fixed.length > 0)
    tell(
      `${verb} ${count(fixed.length, 'finding')} in ${count(rewrites.length, 'file')}. Launch cost: ${cost}.${afterword}`,
    );
  else if (heldBack.length === 0) tell('Nothing to fix.');
}

/** Writes the fixes, and returns the audit of what is left. */
export async function fix(request: AuditorOptions, allowUnsafe: boolean): Promise<Audit> {
  const plan = await planFixes(request, allowUnsafe);
  const { rewrites, audit } = plan;
  writeFiles(
    audit.project.root,
    rewrites.map(({ path, before, after }) => ({ path, bytes: after, previous: before })),
  );
  tellOutcome(plan, 'Fixed', request.staged ? ' Stage them with git add.' : '');
  return withoutHeldBack(request.staged ? await new Auditor(request).audit() : audit, plan);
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
  tellOutcome(plan, 'Would fix', ' Nothing was written.');
  return withoutHeldBack(rewrites.length > 0 || request.staged ? await new Auditor(request).audit() : audit, plan);
}
