import type { ProjectModel } from '../memory/project-model.ts';
import type { Change } from '../tree/changes.ts';
import type { ContextChange } from '../types.ts';
import type { ComparedStates, EarlierState } from './compared-states.ts';
import { contextChange, noContextChange } from './context-change.ts';
import type { Diagnostic } from './findings.ts';
import type { Inspection } from './inspection.ts';
import { newFindings, renamer } from './new-findings.ts';

/** Whether the findings rest on nothing that differs, so that the rules would find the same before the change. */
function isSameToRules(
  { workspace, config }: Inspection,
  { base, changes, afterEntries }: ComparedStates,
  { project }: ProjectModel,
  findings: readonly Diagnostic[],
): boolean {
  // `changes` is incomplete before the first commit, and for the disk, where it lacks the edits that are not staged.
  if (!base || !afterEntries) return false;
  const { parsed } = workspace.consultedInComparison;
  const isUnparsedEdit = ({ status, path }: Change) =>
    status === 'M' && !parsed.has(project.absolute(path)) && !project.tree.isLink(project.absolute(path));
  const searchers = new Set(config.rules.flatMap(({ id, needs }) => (needs?.includes('sources') ? id : [])));
  return changes.every(isUnparsedEdit) && !findings.some(({ rule }) => searchers.has(rule));
}

/** Audits the state before a change, and tells which of `findings` the change adds. */
export async function compare(
  inspection: Inspection,
  states: ComparedStates,
  after: ProjectModel,
  findings: readonly Diagnostic[],
): Promise<{ added: Set<Diagnostic>; change: ContextChange }> {
  if (isSameToRules(inspection, states, after, findings))
    return { added: new Set(), change: noContextChange(states.base, after) };
  const addedSince = async ({ before: snapshot, changes }: EarlierState) => {
    const before = await inspection.model({ snapshot, notices: new Set() });
    const rename = renamer(after, changes);
    const old = await inspection.findings(before, new Set(findings.map(({ rule }) => rule)));
    return { before, rename, added: new Set(newFindings(old, findings, rename)) };
  };
  const { before, rename, added } = await addedSince(states);
  // In a merge, only what no parent has is new.
  for (const parent of added.size > 0 ? await states.incoming() : []) {
    const lackedByParent = (await addedSince(parent)).added;
    for (const finding of added) if (!lackedByParent.has(finding)) added.delete(finding);
  }
  const obstacle = added.size > 0 && states.obstacle();
  if (obstacle) throw new Error(`cannot tell new findings from old ones: ${obstacle}`);
  return { added, change: contextChange(states.base, before, after, rename) };
}
