import type { Audit } from '../../commands/audit/audit.ts';
import { bySeverity, toFinding } from '../../engine/findings.ts';
import { type ExtrasCost, extrasCost } from '../../memory/extras-cost.ts';
import { nameOf, resolve } from '../../util/paths.ts';
import { listOf } from '../../util/words.ts';
import type { PageData, PageReview, ReadTable } from './data.ts';
import { describeFiles } from './files.ts';
import { readTableOf } from './read-table.ts';
import { describeVerdicts } from './verdicts.ts';

/** The files on the page that the rest of the team does not have. */
function personalFiles({ project, memory, diagnostics }: Audit, reads: ReadTable, extras: ExtrasCost): string[] {
  const isOutside = (path: string) => project.inside(path) === undefined;
  const paths = [
    ...memory.files.filter(
      ({ level, path, content }) => level !== 'project' || [path, content.realPath].some(isOutside),
    ),
    ...memory.unloaded.filter(({ level, path }) => level !== 'project' || isOutside(path)),
    ...diagnostics.filter(({ path }) => isOutside(path) || nameOf(path) === 'settings.local.json'),
  ].map(({ path }) => project.show(path));
  const onRead = reads.candidates.flatMap(({ shown }) => (shown.level === 'project' ? [] : shown.path));
  const ofExtras = extras.items
    .filter(
      ({ level, path }) => level !== 'project' || isOutside(path) || isOutside(project.tree.locate(path).realPath),
    )
    .map(({ path }) => project.show(path));
  return [...new Set([...paths, ...onRead, ...ofExtras])];
}

function narrowingNotices({ project, workspace }: Audit): string[] {
  const { paths } = workspace;
  if (paths.length === 0 || paths.includes(project.root)) return [];
  return [`The scorecard and the findings cover only ${listOf(paths.map((path) => project.show(path)))}.`];
}

export function collectPageData(audit: Audit, review: PageReview[]): PageData {
  const { project, result, diagnostics, workspace } = audit;
  const extras = extrasCost(audit, (path) => path);
  const reads = readTableOf(audit);
  return {
    projectName: nameOf(project.root) || project.root,
    claudeVersion: result.claudeVersion,
    summary: result.summary,
    notices: [...narrowingNotices(audit), ...result.notices],
    personalFiles: personalFiles(audit, reads, extras),
    files: describeFiles(audit),
    extras: { ...extras, items: extras.items.map((item) => ({ ...item, path: project.show(item.path) })) },
    reads,
    review,
    scorecard: describeVerdicts(audit, (name) => resolve(workspace.workingFolder, name)),
    findings: diagnostics
      .toSorted(bySeverity)
      .map((finding) => ({ ...toFinding(finding), file: project.show(finding.path), excerpt: finding.excerpt })),
  };
}
