import type { ContextChange } from '../types.ts';
import { contextChange, newFindings, renamer } from './compare.ts';
import type { Diagnostic } from './findings.ts';
import { type Inspection, inspect } from './inspect.ts';
import { runRules, type Subject } from './run-rules.ts';
import type { Sides } from './sides.ts';

/** Audits the state before a change, and tells which of `findings` the change adds. */
export async function compare(
  sides: Sides,
  inspection: Inspection,
  after: Subject,
  findings: readonly Diagnostic[],
): Promise<{ added: Set<Diagnostic>; change: ContextChange }> {
  const before = await inspect({ ...inspection, snapshot: sides.before, notices: new Set() });
  const rename = renamer(after, sides.changes);
  const old = await runRules(before, inspection.config, new Set(findings.map(({ rule }) => rule)));
  return {
    added: new Set(newFindings(old, findings, rename)),
    change: contextChange(sides.base, before, after, rename),
  };
}
