import type { ProjectModel } from '../memory/project-model.ts';
import { isEdit } from '../tree/blobs.ts';
import { LARGEST_WEIGHED, mayMatter } from '../tree/consulted.ts';
import type { ContextChange } from '../types.ts';
import type { ComparedStates, EarlierState } from './compared-states.ts';
import { contextChange, noContextChange } from './context-change.ts';
import type { Diagnostic } from './findings.ts';
import type { Inspection } from './inspection.ts';
import { newFindings, renamer } from './new-findings.ts';

/** Whether the findings rest on nothing that differs, so that the rules would find the same before the change. */
function isSameToRules({ workspace }: Inspection, states: ComparedStates, { project }: ProjectModel): boolean {
  const { base, changes, entries, afterEntries, before } = states;
  // `changes` is incomplete before the first commit.
  if (!base || !afterEntries) return false;
  const { dependencies } = workspace.consultedInComparison;
  return !changes.some((change) => {
    const path = project.absolute(change.path);
    const read = () => (before.tree.size(path) <= LARGEST_WEIGHED ? before.tree.read(path) : undefined);
    const sides = [entries, afterEntries].map((side) => side.get(change.path));
    return mayMatter(dependencies, { path, isEdit: isEdit(...sides) && before.tree.isFile(path), read });
  });
}

/** A model of the state before a change. Its notices are not for the user. */
const modelOf = (inspection: Inspection, { before }: EarlierState) =>
  inspection.model({ snapshot: before, notices: new Set() });

/** Audits the state before a change as far as `findings` need it, and tells which of them the change adds. */
export async function compare(
  inspection: Inspection,
  states: ComparedStates,
  after: ProjectModel,
  findings: readonly Diagnostic[],
): Promise<{ added: Set<Diagnostic>; change: ContextChange }> {
  if (isSameToRules(inspection, states, after))
    return { added: new Set(), change: noContextChange(states.base, after) };
  const [rules, files] = [new Set(findings.map(({ rule }) => rule)), new Set(findings.map(({ path }) => path))];
  const addedSince = async (before: ProjectModel, { changes }: EarlierState) => {
    const rename = renamer(after, changes);
    const isWanted = (path: string) => files.has(rename(path));
    const old = rules.size > 0 ? await inspection.findings({ ...before, isWanted }, rules) : [];
    return new Set(newFindings(old, findings, rename));
  };
  const before = await modelOf(inspection, states);
  const added = await addedSince(before, states);
  // In a merge, only what no parent has is new.
  for (const parent of added.size > 0 ? await states.incoming() : []) {
    const lackedByParent = await addedSince(await modelOf(inspection, parent), parent);
    for (const finding of added) if (!lackedByParent.has(finding)) added.delete(finding);
  }
  const obstacle = added.size > 0 && states.obstacle();
  if (obstacle) throw new Error(`cannot tell new findings from old ones: ${obstacle}`);
  return { added, change: contextChange(states.base, before, after, states.changes) };
}
