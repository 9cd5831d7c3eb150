// Audits a project again and again, and tells which findings each audit adds to the one before.
import { readBaseline } from '../../engine/baseline.ts';
import type { Diagnostic } from '../../engine/findings.ts';
import type { Inspection } from '../../engine/inspection.ts';
import { type ComparedFinding, newFindings } from '../../engine/new-findings.ts';
import type { Look } from '../../engine/watch/look.ts';
import { nextLook } from '../../engine/watch/next-look.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import type { Change } from '../../tree/changes.ts';
import type { Consulted } from '../../tree/consulted.ts';
import { nameOf } from '../../util/paths.ts';
import { outsideBaseline } from './narrowing.ts';

/** All that the next audit needs of this one. It can be stored as JSON. */
export interface Watch {
  look: Look;
  known: ComparedFinding[];
}

export interface WatchedAudit {
  model: ProjectModel;
  consulted: Consulted;
  changes: Change[];
  /** The new findings that the baseline lacks. */
  added: Diagnostic[];
  watch: Watch;
}

const toKnown = ({ rule, path, identity, severity, excerpt }: ComparedFinding): ComparedFinding => ({
  rule,
  path,
  identity,
  severity,
  excerpt,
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

/** `alsoKnown` are the findings of a plain audit, which reads more history. */
export const auditAgain = (
  inspection: Inspection,
  last: Watch | undefined,
  alsoKnown: readonly Diagnostic[] = [],
): Promise<WatchedAudit> => inspection.withManyGitCalls(() => auditAfter(inspection, last, alsoKnown));

async function auditAfter(
  inspection: Inspection,
  last: Watch | undefined,
  alsoKnown: readonly Diagnostic[],
): Promise<WatchedAudit> {
  const { workspace } = inspection;
  const baseline = readBaseline(workspace, undefined, true);
  const { model, changes, look } = await nextLook(inspection, last?.look);
  const all = await inspection.findings(model);
  const known = inPresentFiles(model, last?.known ?? alsoKnown, all);
  const added = new Set(newFindings(known, all, String));
  const { kept } = outsideBaseline(baseline, all, added, model.project);

  // Only the audit right after a move sees it as evidence. The fault lasts until the text is mended or the file is back.
  const arrivals = new Set(changes.flatMap(({ status, path, movedTo }) => movedTo ?? (status === 'A' ? path : [])));
  const arrivedNames = new Set([...arrivals].flatMap((path) => path.split('/')));
  const unmended = newFindings(all, known, String).filter(
    ({ rule, path, identity }) =>
      rule === 'stale-path' &&
      !arrivedNames.has(nameOf(identity.replace(/\/$/, ''))) &&
      model.memory.fileAt(path)?.document.source.text.includes(identity),
  );
  return {
    model,
    consulted: workspace.consulted,
    changes,
    added: kept.filter((finding) => added.has(finding)),
    watch: { look: look(), known: [...all, ...unmended].map(toKnown) },
  };
}
