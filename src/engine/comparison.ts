import type { Focus, ProjectModel } from '../memory/project-model.ts';
import type { Change } from '../tree/changes.ts';
import type { ContextChange } from '../types.ts';
import type { ComparedStates, EarlierState } from './compared-states.ts';
import { contextChange, noContextChange } from './context-change.ts';
import type { Diagnostic } from './findings.ts';
import type { Inspection } from './inspection.ts';
import { newFindings, renamer } from './new-findings.ts';

/** The files that tell whether a missing path may exist on another machine. */
const DECIDES_PRESENCE = /(?:^|\/)\.git(?:ignore|modules)$/;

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

/** A model of the state before a change. Its notices are not for the user. */
const modelOf = (inspection: Inspection, { before }: EarlierState) =>
  inspection.model({ snapshot: before, notices: new Set() });

/** For a report of new findings alone: lets the rules pass over the claims that the change cannot touch. */
export async function focusOnChange(
  inspection: Inspection,
  states: ComparedStates,
  { project }: ProjectModel,
): Promise<Focus | undefined> {
  const decidesPresence = (path: string) => DECIDES_PRESENCE.test(path);
  if (!states.base || !states.afterEntries) return undefined;
  if (states.changes.some(({ path, movedTo = '' }) => decidesPresence(path) || decidesPresence(movedTo)))
    return undefined;
  // A claim that is passed over might have led to these, so an edit of one must not get the quick answer.
  for (const path of project.index.files.filter(decidesPresence))
    inspection.workspace.consultedInComparison.parsed.add(project.absolute(path));
  const [model, removed] = await Promise.all([modelOf(inspection, states), project.history.justRemoved()]);
  return { earlier: { model, removed }, untouched: new Map() };
}

/** Audits the state before a change as far as `findings` need it, and tells which of them the change adds. */
export async function compare(
  inspection: Inspection,
  states: ComparedStates,
  after: ProjectModel,
  findings: readonly Diagnostic[],
): Promise<{ added: Set<Diagnostic>; change: ContextChange }> {
  if (isSameToRules(inspection, states, after, findings))
    return { added: new Set(), change: noContextChange(states.base, after) };
  const [rules, files] = [new Set(findings.map(({ rule }) => rule)), new Set(findings.map(({ path }) => path))];
  const addedSince = async (before: ProjectModel, { changes }: EarlierState) => {
    const rename = renamer(after, changes);
    const focus: Focus = {
      // With --deep, all of memory decides which old sources are read, and both sides must read the same.
      isWanted: after.project.isDeep ? undefined : ({ path }) => files.has(rename(path)),
      untouched: after.focus?.untouched ?? new Map(),
    };
    const old = rules.size > 0 ? await inspection.findings({ ...before, focus }, rules) : [];
    return new Set(newFindings(old, findings, rename));
  };
  const before = after.focus?.earlier?.model ?? (await modelOf(inspection, states));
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
