import { type Config, loadConfig } from '../../config/config.ts';
import { applyBaseline, type Baseline, type BaselineEntry, readBaseline } from '../../engine/baseline.ts';
import { type Comparison, statesToCompare } from '../../engine/compared-states.ts';
import { compare } from '../../engine/comparison.ts';
import { type Diagnostic, toFinding, withinPrintLimit } from '../../engine/findings.ts';
import { freshnessOf } from '../../engine/freshness.ts';
import { inspect } from '../../engine/inspect.ts';
import { runRules, sawEverything } from '../../engine/run-rules.ts';
import { Workspace } from '../../engine/workspace.ts';
import type { Document, SentText } from '../../markdown/document.ts';
import { type Age, agesOf } from '../../memory/ages.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { Progress } from '../../repository/sources.ts';
import type { AuditedFile, AuditOptions, AuditResult, Level, Severity } from '../../types.ts';
import { groupBy } from '../../util/collections.ts';
import { isWithin, parentOf } from '../../util/paths.ts';
import { count, listOf } from '../../util/words.ts';

export interface AuditRequest extends AuditOptions {
  /** Takes the place of `since` and `staged`. */
  comparison?: Comparison | undefined;
  /** New contents that are audited in place of the files on disk, by real path. */
  drafts?: Map<string, Buffer>;
  /** Spares the git calls for the age of files, where the report does not show it. */
  skipAges?: boolean;
  /** Lists errors only. The summary still counts every finding. */
  quiet?: boolean;
  isWritingBaseline?: boolean;
  progress?: Progress | undefined;
}

/** The public result, with what reports and fixes need beyond it. */
export interface Audit extends ProjectModel {
  workspace: Workspace;
  config: Config;
  /** The findings that decide the exit code. */
  counted: Diagnostic[];
  /** Those of them that are listed. */
  diagnostics: Diagnostic[];
  /** The findings in the paths asked for, old ones included, apart from those in the baseline. */
  standing: Diagnostic[];
  /** Every finding of the project, before the baseline. */
  all: Diagnostic[];
  baseline: Baseline | undefined;
  /** By real path. */
  ages: Map<string, Age>;
  result: AuditResult;
}

export function comparisonOf({ comparison, since, staged, scope }: AuditRequest): Comparison | undefined {
  if (since !== undefined && staged) throw new Error('--since and --staged are two ways to compare; use one');
  const chosen = comparison ?? (since !== undefined ? { since } : staged ? { against: 'staged' as const } : undefined);
  if (chosen && scope === 'all')
    throw new Error('--since and --staged audit the project alone, so they do not go with --scope all');
  return chosen;
}

function auditedFiles(
  { project, memory }: ProjectModel,
  all: readonly Diagnostic[],
  ages: Audit['ages'],
  isShown: (path: string) => boolean,
): AuditedFile[] {
  const byFile = groupBy(all, ({ realPath }) => realPath);
  const entryOf = (
    path: string,
    realPath: string,
    level: Level,
    loads: AuditedFile['loads'],
    sent?: SentText,
  ): AuditedFile[] => {
    if (!isShown(path) && !isShown(realPath)) return [];
    const freshness = freshnessOf(byFile.get(realPath) ?? [], ages.get(realPath));
    // The terminal report shows no file's tokens, so they are counted only when read.
    return [
      {
        path: project.nameOf(path),
        level,
        loads,
        lines: sent?.lineCount ?? 0,
        get tokens() {
          return sent?.tokens ?? 0;
        },
        ...freshness,
      },
    ];
  };
  return [
    ...memory.files.flatMap(({ path, content, level, loads, sent }) =>
      entryOf(path, content.realPath, level, loads, sent),
    ),
    ...memory.unloaded.flatMap(({ path, level }) => entryOf(path, path, level, 'never')),
  ];
}

/** Whether this run can tell that a baseline entry's finding is gone. */
export const isJudged = (audit: ProjectModel & { config: Config }, { rule, file }: BaselineEntry): boolean =>
  sawEverything(audit, audit.config, rule, audit.project.absolute(file));

export async function runAudit(request: AuditRequest): Promise<Audit> {
  const comparison = comparisonOf(request);
  const workspace = new Workspace(
    comparison ? { ...request, scope: 'project' } : request,
    request.paths,
    request.drafts,
  );
  const config = loadConfig(workspace, request);
  const baseline =
    request.baseline === false ? undefined : readBaseline(workspace, request.baseline, !request.isWritingBaseline);
  const states = comparison && (await statesToCompare(workspace, comparison));
  const inspection = {
    workspace,
    config,
    claudeVersion: request.claudeVersion,
    progress: request.progress,
    documents: new Map<string, Document>(),
  };
  const model = await inspect({ ...inspection, snapshot: states?.after, expectsHistory: true });
  const { project, memory } = model;
  const [all, ages = new Map<string, Age>()] = await Promise.all([
    runRules(model, config),
    request.skipAges ? undefined : agesOf(project, memory),
  ]);
  const compared = states && (await compare(states, inspection, model, all));

  // The findings of an index are partly in its topic files, so naming the index names them.
  const paths = workspace.paths.map((path) => (memory.fileAt(path)?.kind === 'index' ? parentOf(path) : path));
  const isAsked = (path: string) =>
    paths.length === 0 ||
    paths.some((asked) => (asked === project.root && workspace.paths.includes(asked)) || isWithin(asked, path));
  // In a comparison, the old findings are the ones that use up the baseline's entries.
  const oldFirst = all.toSorted((a, b) => Number(compared?.added.has(a) ?? 0) - Number(compared?.added.has(b) ?? 0));
  const { kept, unused } = baseline ? applyBaseline(baseline, oldFirst, project) : { kept: all, unused: [] };
  const isKept = new Set(kept);
  const standing = all.filter((finding) => isKept.has(finding) && (isAsked(finding.path) || isAsked(finding.realPath)));
  const counted = standing.filter((finding) => compared?.added.has(finding) ?? true);
  const diagnostics = withinPrintLimit(
    counted.filter(({ severity }) => !request.quiet || severity === 'error'),
    project,
  );
  const spent = unused.filter(
    (entry) => isAsked(project.absolute(entry.file)) && isJudged({ ...model, config }, entry),
  );
  if (spent.length > 0 && !request.isWritingBaseline) {
    const names = listOf(spent.map(({ rule, file, value }) => `${rule} in ${file}${value && ` (${value})`}`));
    project.notices.add(
      `${count(spent.length, 'entry', 'entries')} of the baseline ${baseline?.name} can go: ${names}. Run memlint audit --write-baseline`,
    );
  }

  const total = (severity: Severity) => counted.filter((finding) => finding.severity === severity).length;
  const result: AuditResult = {
    schema: 1,
    claudeVersion: memory.release.version,
    findings: diagnostics.map(toFinding),
    files: auditedFiles(model, all, ages, (path) => isAsked(path) && !config.isIgnored(project.inside(path) ?? '')),
    ...(compared && { change: compared.change }),
    notices: [...project.notices].map(model.secrets.mask),
    summary: {
      errors: total('error'),
      warnings: total('warning'),
      infos: total('info'),
      baselined: all.length - kept.length,
      launchTokens: memory.launchTokens,
    },
  };
  return { ...model, workspace, config, counted, diagnostics, standing, all, baseline, ages, result };
}
