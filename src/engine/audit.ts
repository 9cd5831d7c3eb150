import { RULES } from '../../rules/index.ts';
import { Loader } from '../loading/loader.ts';
import { releaseOf } from '../loading/releases.ts';
import { Memory } from '../project/memory.ts';
import { Project } from '../project/project.ts';
import { templateFolders } from '../project/templates.ts';
import { isWithin } from '../tree/paths.ts';
import type { AuditedFile, AuditOptions, AuditResult, Severity } from '../types.ts';
import { byPosition, type Diagnostic, toDiagnostic, toFinding } from './findings.ts';
import { Workspace } from './workspace.ts';

export interface Audit {
  project: Project;
  memory: Memory;
  diagnostics: Diagnostic[];
  result: AuditResult;
}

export async function runAudit(options: AuditOptions): Promise<Audit> {
  const release = releaseOf(options.claudeVersion);
  const workspace = new Workspace(options, options.paths);
  const snapshot = workspace.workingSnapshot();
  const loader = new Loader(workspace.launch(workspace.root, release));
  const project = new Project(workspace, await snapshot, workspace.notices);
  const templates = templateFolders(project.index).filter(
    (folder) => !workspace.paths.some((path) => isWithin(project.absolute(folder), path)),
  );
  const memory = new Memory(project, loader, (path) => templates.some((folder) => isWithin(folder, path)));
  const isAsked = (path: string) =>
    workspace.paths.length === 0 || workspace.paths.some((asked) => asked === project.root || isWithin(asked, path));
  const found = await Promise.all(
    RULES.map(async (rule) => {
      const problems = await rule.check({ memory, project, option: (name) => rule.options?.[name]?.default ?? 0 });
      return problems.map((problem) => toDiagnostic(problem, rule.id, problem.severity ?? rule.severity, project));
    }),
  );
  const diagnostics = found
    .flat()
    .filter(({ path, realPath }) => isAsked(path) || isAsked(realPath))
    .sort(byPosition);
  const files: AuditedFile[] = [
    ...memory.files
      .filter(({ path }) => isAsked(path))
      .map(({ path, level, loads, sent }) => ({
        path: project.nameOf(path),
        level,
        loads,
        lines: sent.lines.length,
        tokens: sent.tokens,
      })),
    ...memory.unloaded
      .filter(({ path }) => isAsked(path))
      .map(({ path, level }) => ({ path: project.nameOf(path), level, loads: 'never' as const, lines: 0, tokens: 0 })),
  ];
  const total = (severity: Severity) => diagnostics.filter((finding) => finding.severity === severity).length;
  const result: AuditResult = {
    schema: 1,
    claudeVersion: release.version,
    findings: diagnostics.map(toFinding),
    files,
    notices: [...project.notices],
    summary: {
      errors: total('error'),
      warnings: total('warning'),
      infos: total('info'),
      launchTokens: memory.launchTokens,
    },
  };
  return { project, memory, diagnostics, result };
}
