import type { ProjectModel } from '../memory/project-model.ts';
import { isEdit } from '../tree/blobs.ts';
import { LARGEST_WEIGHED, mayMatter } from '../tree/consulted.ts';
import type { ContextChange } from '../types.ts';
import { once } from '../util/collections.ts';
import type { ComparedStates, EarlierState } from './compared-states.ts';
import { contextChange, noContextChange } from './context-change.ts';
import type { Diagnostic } from './findings.ts';
import type { Inspection } from './inspection.ts';
import { grownFindings, newFindings, renamer } from './new-findings.ts';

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

/** The question of what one change adds. Each earlier state is modelled only if an answer needs it. */
export function comparing(inspection: Inspection, states: ComparedStates) {
  const before = once(() => modelOf(inspection, states));
  const incoming = once(() => states.incoming());
  /** A merge adds up the growth of both sides, each of which had its own check. */
  const countsGrowth = async () => (await incoming()).length === 0;
  const launchTokensBefore = async () => ((await countsGrowth()) ? (await before()).memory.launchTokens : undefined);

  /** Audits the state before the change as far as `findings` need it, and tells which of them the change adds. */
  async function compare(
    after: ProjectModel,
    findings: readonly Diagnostic[],
  ): Promise<{ added: Set<Diagnostic>; change: ContextChange }> {
    if (isSameToRules(inspection, states, after))
      return { added: new Set(), change: noContextChange(states.base, after) };
    const [rules, files] = [new Set(findings.map(({ rule }) => rule)), new Set(findings.map(({ path }) => path))];
    const addedSince = async (earlier: ProjectModel, { changes }: EarlierState) => {
      const rename = renamer(after, changes);
      const isWanted = (path: string) => files.has(rename(path));
      const old = rules.size > 0 ? await inspection.findings({ ...earlier, isWanted }, rules) : [];
      const grown = old.some(({ size }) => size) && (await countsGrowth()) ? grownFindings(old, findings, rename) : [];
      return new Set([...newFindings(old, findings, rename), ...grown]);
    };
    const added = await addedSince(await before(), states);
    // In a merge, only what no parent has is new.
    for (const parent of added.size > 0 ? await incoming() : []) {
      const lackedByParent = await addedSince(await modelOf(inspection, parent), parent);
      for (const finding of added) if (!lackedByParent.has(finding)) added.delete(finding);
    }
    const obstacle = added.size > 0 && states.obstacle();
    if (obstacle) throw new Error(`cannot tell new findings from old ones: ${obstacle}`);
    return { added, change: contextChange(states.base, await before(), after, states.changes) };
  }
  return { launchTokensBefore, compare };
}
