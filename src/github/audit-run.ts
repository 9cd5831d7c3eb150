// The audit that a run calls for: of which commits, and under whose configuration.
import { type Audit, runAudit } from '../commands/audit/audit.ts';
import { Auditor, type AuditorOptions } from '../commands/auditor.ts';
import { BASELINE_NAME, CONFIG_NAMES } from '../config/names.ts';
import { describeLack } from '../engine/snapshots.ts';
import type { Workspace } from '../engine/workspace.ts';
import { splitFields } from '../tree/git.ts';
import { atBaseBranch, type PreparedCheckout } from './checkout.ts';
import type { ProposedChange, Run } from './run.ts';

/** Says which configuration and baseline count, where a stranger's pull request changes them. */
async function ownSettingsNotices({ git, base, audited }: PreparedCheckout, { fork }: Run): Promise<string[]> {
  if (!base || !audited) return [];
  const args = ['diff-tree', '-z', '--name-only', '--no-renames', base, audited, '--', ...CONFIG_NAMES, BASELINE_NAME];
  return splitFields(await git.run(args)).map(
    (name) =>
      `This pull request changes ${name}, and is judged ${fork ? 'without that change' : 'by its own version'}.`,
  );
}

/** Beside the write token, a fork has no say in how it is judged. A comparison leaves out old findings without a baseline. */
async function auditByBaseBranch(request: AuditorOptions, checkout: PreparedCheckout, change: ProposedChange) {
  const { config } = new Auditor({ ...request, checkout: await atBaseBranch(checkout, change) }).inspect();
  return runAudit(new Auditor(request).inspect({ config }), { ...request, baseline: false });
}

export function requestOf(
  workspace: Workspace,
  checkout: PreparedCheckout | undefined,
  { config, claudeVersion }: Pick<AuditorOptions, 'config' | 'claudeVersion'>,
): AuditorOptions {
  return {
    cwd: workspace.root,
    paths: [workspace.workingFolder],
    scope: 'project',
    checkout,
    comparison: checkout?.base ? { commit: checkout.base } : undefined,
    claudeVersion,
    config: config && workspace.resolve(config),
    skipAges: true,
  };
}

export async function auditRun(
  run: Run,
  workspace: Workspace,
  checkout: PreparedCheckout | undefined,
  request: AuditorOptions,
): Promise<Audit> {
  const audit = await (run.fork && run.change && checkout
    ? auditByBaseBranch(request, checkout, run.change)
    : new Auditor(request).audit());
  if (!checkout) return audit;
  // Unread files are an error here: with only a notice the check would pass, and the comment would say "all fixed".
  const { lacking, partialClone } = checkout.blobs;
  if (lacking.size > 0) throw new Error(describeLack(workspace, checkout.blobs));
  if (partialClone?.failure) throw new Error(`this partial clone lacks older contents${partialClone.excuse}`);
  if (run.startsOnDefaultBranch) audit.result.notices.unshift(...(await ownSettingsNotices(checkout, run)));
  return audit;
}
