import { type Config, loadConfig } from '../config/config.ts';
import { type Age, agesOf } from '../project/ages.ts';
import type { Progress } from '../project/sources.ts';
import { isWithin } from '../tree/paths.ts';
import type { AuditedFile, AuditOptions, AuditResult, Severity } from '../types.ts';
import { groupBy } from '../util/collections.ts';
import { type Diagnostic, toFinding } from './findings.ts';
import { freshnessOf } from './freshness.ts';
import { inspect } from './inspect.ts';
import { runRules, type Subject } from './run-rules.ts';
import { Workspace } from './workspace.ts';

export interface AuditRequest extends AuditOptions {
  /** Spares the git calls for the age of files, where the report does not show it. */
  skipAges?: boolean;
  /** Reports errors only. */
  quiet?: boolean;
  progress?: Progress | undefined;
}

/** The public result, with what reports and fixes need beyond it. */
export interface Audit extends Subject {
  workspace: Workspace;
  config: Config;
  diagnostics: Diagnostic[];
  /** By real path. */
  ages: Map<string, Age>;
  result: AuditResult;
}

function auditedFiles(
  { project, memory }: Subject,
  all: readonly Diagnostic[],
  ages: Audit['ages'],
  isShown: (path: string) => boolean,
): AuditedFile[] {
  const byFile = groupBy(all, ({ realPath }) => realPath);
  const loaded = memory.files.map(({ path, level, loads, sent, content }) => ({
    path,
    level,
    loads,
    lines: sent.lines.length,
    tokens: sent.tokens,
    realPath: content.realPath,
  }));
  const unloaded = memory.unloaded.map(({ path, level }) => ({
    path,
    level,
    loads: 'never' as const,
    lines: 0,
    tokens: 0,
    realPath: path,
  }));
  return [...loaded, ...unloaded]
    .filter(({ path, realPath }) => isShown(path) || (realPath !== path && isShown(realPath)))
    .map(({ realPath, ...file }) => ({
      ...file,
      path: project.nameOf(file.path),
      ...freshnessOf(byFile.get(realPath) ?? [], ages.get(realPath)),
    }));
}

export async function runAudit(request: AuditRequest): Promise<Audit> {
  const workspace = new Workspace(request, request.paths);
  const config = loadConfig(workspace, request);
  const subject = await inspect({
    workspace,
    config,
    claudeVersion: request.claudeVersion,
    progress: request.progress,
  });
  const { project, memory } = subject;
  const [all, ages = new Map<string, Age>()] = await Promise.all([
    runRules(subject, config),
    request.skipAges ? undefined : agesOf(project, memory),
  ]);

  const { paths } = workspace;
  const isAsked = (path: string) =>
    paths.length === 0 || paths.some((asked) => asked === project.root || isWithin(asked, path));
  const diagnostics = all.filter(
    ({ path, realPath, severity }) => (isAsked(path) || isAsked(realPath)) && (!request.quiet || severity === 'error'),
  );
  const total = (severity: Severity) => diagnostics.filter((finding) => finding.severity === severity).length;
  const result: AuditResult = {
    schema: 1,
    claudeVersion: memory.release.version,
    findings: diagnostics.map(toFinding),
    files: auditedFiles(subject, all, ages, (path) => isAsked(path) && !config.isIgnored(project.inside(path) ?? '')),
    notices: [...project.notices],
    summary: {
      errors: total('error'),
      warnings: total('warning'),
      infos: total('info'),
      launchTokens: memory.launchTokens,
    },
  };
  return { ...subject, workspace, config, diagnostics, ages, result };
}
