// Builds the public result of an audit.
import type { Config } from '../../config/config.ts';
import { type Diagnostic, toFinding } from '../../engine/findings.ts';
import { freshnessOf } from '../../engine/freshness.ts';
import type { SentText } from '../../markdown/sent-text.ts';
import type { Age } from '../../memory/ages.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { AuditedFile, AuditResult, ContextChange, Severity } from '../../types.ts';
import { groupBy } from '../../util/collections.ts';

export function auditedFiles(
  { project, memory }: ProjectModel,
  config: Config,
  all: readonly Diagnostic[],
  ages: ReadonlyMap<string, Age>,
  isAsked: (path: string) => boolean,
): AuditedFile[] {
  const byFile = groupBy(all, ({ realPath }) => realPath);
  const isShown = (path: string) => isAsked(path) && !config.isIgnored(project.inside(path) ?? '');
  const files: (Pick<AuditedFile, 'path' | 'level' | 'loads'> & { realPath: string; sent?: SentText })[] = [
    ...memory.files.map(({ path, content, level, loads, sent }) => ({
      path,
      realPath: content.realPath,
      level,
      loads,
      sent,
    })),
    ...memory.unloaded.map(({ path, level }) => ({ path, realPath: path, level, loads: 'never' as const })),
  ];
  return files
    .filter(({ path, realPath }) => isShown(path) || isShown(realPath))
    .map(({ path, realPath, level, loads, sent }) => ({
      path: project.nameOf(path),
      level,
      loads,
      lines: sent?.lineCount ?? 0,
      // The terminal report shows no file's tokens, so they are counted only when read.
      get tokens() {
        return sent?.tokens ?? 0;
      },
      ...freshnessOf(config.rules, byFile.get(realPath) ?? [], ages.get(realPath)),
    }));
}

interface Outcome {
  counted: readonly Diagnostic[];
  diagnostics: readonly Diagnostic[];
  baselined: number;
  files: AuditedFile[];
  change: ContextChange | undefined;
}

export function resultOf({ project, memory, secrets }: ProjectModel, outcome: Outcome): AuditResult {
  const { counted, diagnostics, baselined, files, change } = outcome;
  const total = (severity: Severity) => counted.filter((finding) => finding.severity === severity).length;
  return {
    schema: 1,
    claudeVersion: memory.release.version,
    findings: diagnostics.map(toFinding),
    files,
    ...(change && { change }),
    notices: [...project.notices].map(secrets.mask),
    summary: {
      errors: total('error'),
      warnings: total('warning'),
      infos: total('info'),
      baselined,
      launchTokens: memory.launchTokens,
    },
  };
}
