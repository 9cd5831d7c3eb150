// Audits a project again and again, and tells which findings each audit adds to the one before.
import { readBaseline } from '../../engine/baseline.ts';
import type { Diagnostic } from '../../engine/findings.ts';
import type { Inspection } from '../../engine/inspection.ts';
import { type ComparedFinding, newFindings } from '../../engine/new-findings.ts';
import { type Look, nextLook } from '../../engine/watch/look.ts';
import type { Workspace } from '../../engine/workspace.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { outsideBaseline } from './narrowing.ts';

/** All that the next audit needs of this one. It can be stored as JSON. */
export interface Watch {
  look: Look;
  known: ComparedFinding[];
}

export interface WatchedAudit {
  model: ProjectModel;
  workspace: Workspace;
  /** The findings that the baseline lacks, and those of them that are new. */
  standing: Diagnostic[];
  added: Diagnostic[];
  watch: Watch;
}

const toKnown = ({ rule, path, identity, severity, excerpt, size, pins }: ComparedFinding): ComparedFinding => ({
  rule,
  path,
  identity,
  severity,
  excerpt,
  size,
  pins,
});

/** A finding whose file is gone follows its text, so that renaming a memory file makes nothing new. */
function inPresentFiles({ project }: ProjectModel, known: readonly ComparedFinding[], now: readonly Diagnostic[]) {
  const keyOf = ({ rule, identity }: ComparedFinding) => `${rule}\0${identity}`;
  const unmatched = newFindings(known, now, String);
  const places = new Map(unmatched.map((finding) => [keyOf(finding), finding.path]));
  return known.map((old) =>
    project.tree.isFile(old.path) ? old : { ...old, path: places.get(keyOf(old)) ?? old.path },
  );
}

/** It is a full audit, whose history also holds what earlier ones saw of the uncommitted files. */
export async function auditAgain(inspection: Inspection, last: Watch | undefined): Promise<WatchedAudit> {
  const { workspace } = inspection;
  const baseline = readBaseline(workspace, undefined, true);
  const { snapshot, look } = await nextLook(workspace, last?.look);
  const model = await inspection.model({ snapshot });
  const all = await inspection.findings(model);
  const added = new Set(last ? newFindings(inPresentFiles(model, last.known, all), all, String) : []);
  const { kept } = outsideBaseline(baseline, all, added, model.project);
  return {
    model,
    workspace,
    standing: kept,
    added: kept.filter((finding) => added.has(finding)),
    watch: { look: look(), known: all.map(toKnown) },
  };
}
