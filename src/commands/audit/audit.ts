// The steps of an audit: model the project, run the rules, then narrow the findings to those that are reported.
import type { Config } from '../../config/config.ts';
import { type Baseline, readBaseline } from '../../engine/baseline.ts';
import { type ComparedStates, type Comparison, statesToCompare } from '../../engine/compared-states.ts';
import { comparing } from '../../engine/comparison.ts';
import { type Diagnostic, withinPrintLimit } from '../../engine/findings.ts';
import type { Inspection } from '../../engine/inspection.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { type Age, agesOf } from '../../memory/ages.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { AuditOptions, AuditResult } from '../../types.ts';
import { askedPaths, noteSpentEntries, outsideBaseline } from './narrowing.ts';
import { auditedFiles, resultOf } from './result.ts';

export interface AuditSettings extends Pick<AuditOptions, 'since' | 'staged' | 'scope' | 'baseline'> {
  /** Takes the place of `since` and `staged`. */
  comparison?: Comparison | undefined;
  /** Spares the git calls for the age of files, where the report does not show it. */
  skipAges?: boolean;
  /** Lists errors only. The summary still counts every finding. */
  quiet?: boolean;
  /** The baseline need not exist yet, and its unused entries are about to go. */
  isWritingBaseline?: boolean;
}

/** The public result, with what reports and fixes need beyond it. Each list of findings is a part of the one above. */
export interface Audit extends ProjectModel {
  /** Its `consulted` records what the result depends on. */
  workspace: Workspace;
  config: Config;
  /** Every finding of the project. */
  all: Diagnostic[];
  /** Those in the paths asked for, and not in the baseline. */
  standing: Diagnostic[];
  /** Those that decide the exit code: in a comparison, the new ones. */
  counted: Diagnostic[];
  /** Those that are listed. */
  diagnostics: Diagnostic[];
  baseline: Baseline | undefined;
  /** Set in a comparison. */
  states: ComparedStates | undefined;
  /** By real path. */
  ages: Map<string, Age>;
  result: AuditResult;
}

export function comparisonOf({ comparison, since, staged, scope }: AuditSettings): Comparison | undefined {
  if (since !== undefined && staged) throw new Error('--since and --staged are two ways to compare; use one');
  const chosen = comparison ?? (since !== undefined ? { since } : staged ? { against: 'staged' as const } : undefined);
  if (chosen && scope === 'all')
    throw new Error('--since and --staged audit the project alone, so they do not go with --scope all');
  return chosen;
}

export async function runAudit(inspection: Inspection, settings: AuditSettings): Promise<Audit> {
  const { workspace, config } = inspection;
  const { isWritingBaseline } = settings;
  const baseline =
    settings.baseline === false ? undefined : readBaseline(workspace, settings.baseline, !isWritingBaseline);
  const comparison = comparisonOf(settings);
  const states = comparison && (await statesToCompare(workspace, comparison));
  const change = states && comparing(inspection, states);
  const model = await inspection.model({ snapshot: states?.after, expectsHistory: true });
  const { project, memory } = model;
  const [ages = new Map<string, Age>(), all] = await Promise.all([
    settings.skipAges ? undefined : agesOf(project, memory),
    inspection.findings({ ...model, launchTokensBefore: change?.launchTokensBefore }),
  ]);
  const compared = await change?.compare(model, all);
  inspection.throwIfCancelled();

  const isAsked = askedPaths(workspace, model);
  const { kept, unused } = outsideBaseline(baseline, all, compared?.added, project);
  const standing = kept.filter(({ path, realPath }) => isAsked(path) || isAsked(realPath));
  const counted = standing.filter((finding) => compared?.added.has(finding) ?? true);
  const listed = counted.filter(({ severity }) => !settings.quiet || severity === 'error');
  const diagnostics = withinPrintLimit(listed, project);
  if (baseline && !isWritingBaseline) noteSpentEntries(model, config, baseline, unused, isAsked);

  const files = auditedFiles(model, config, all, ages, isAsked);
  const baselined = all.length - kept.length;
  const result = resultOf(model, { counted, diagnostics, baselined, files, change: compared?.change });
  return { ...model, workspace, config, all, standing, counted, diagnostics, baseline, states, ages, result };
}
