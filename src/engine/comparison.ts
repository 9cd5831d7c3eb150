import type { ProjectModel } from '../memory/project-model.ts';
import type { ContextChange } from '../types.ts';
import { contextChange, newFindings, renamer } from './compare.ts';
import type { ComparedStates, Earlier } from './compared-states.ts';
import type { Diagnostic } from './findings.ts';
import { type Inspection, inspect } from './inspect.ts';
import { runRules } from './run-rules.ts';

/** Audits the state before a change, and tells which of `findings` the change adds. */
export async function compare(
  states: ComparedStates,
  inspection: Inspection,
  after: ProjectModel,
  findings: readonly Diagnostic[],
): Promise<{ added: Set<Diagnostic>; change: ContextChange }> {
  const addedSince = async ({ before: snapshot, changes }: Earlier) => {
    const before = await inspect({ ...inspection, snapshot, notices: new Set() });
    const rename = renamer(after, changes);
    const old = await runRules(before, inspection.config, new Set(findings.map(({ rule }) => rule)));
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
