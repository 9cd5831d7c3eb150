import type { ContextChange } from '../types.ts';
import { contextChange, newFindings, renamer } from './compare.ts';
import type { Diagnostic } from './findings.ts';
import { type Inspection, inspect } from './inspect.ts';
import { runRules, type Subject } from './run-rules.ts';
import type { Earlier, Sides } from './sides.ts';

/** Audits the state before a change, and tells which of `findings` the change adds. */
export async function compare(
  sides: Sides,
  inspection: Inspection,
  after: Subject,
  findings: readonly Diagnostic[],
): Promise<{ added: Set<Diagnostic>; change: ContextChange }> {
  const addedSince = async ({ before: snapshot, changes }: Earlier) => {
    const before = await inspect({ ...inspection, snapshot, notices: new Set() });
    const rename = renamer(after, changes);
    const old = await runRules(before, inspection.config, new Set(findings.map(({ rule }) => rule)));
    return { before, rename, added: new Set(newFindings(old, findings, rename)) };
  };
  const { before, rename, added } = await addedSince(sides);
  // In a merge, only what no parent has is new.
  for (const parent of added.size > 0 ? await sides.incoming() : []) {
    const lackedByParent = (await addedSince(parent)).added;
    for (const finding of added) if (!lackedByParent.has(finding)) added.delete(finding);
  }
  const obstacle = added.size > 0 && sides.obstacle();
  if (obstacle) throw new Error(`cannot tell new findings from old ones: ${obstacle}`);
  return { added, change: contextChange(sides.base, before, after, rename) };
}
