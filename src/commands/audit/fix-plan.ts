// Works out what --fix would write. Each result is audited before it is accepted.

import { applyFixes } from '../../engine/edits.ts';
import { type Diagnostic, SEVERITIES } from '../../engine/findings.ts';
import { newFindings } from '../../engine/new-findings.ts';
import { groupBy } from '../../util/collections.ts';
import { Auditor, type AuditorOptions } from '../auditor.ts';
import { type Audit, comparisonOf } from './audit.ts';

/** One fix may uncover the next: `globs` becomes `paths`, and only then is its `./` a fault. */
const MOST_PASSES = 8;

export interface Rewrite {
  /** The real file, so a link to it stays a link. */
  path: string;
  before: Buffer;
  after: Buffer;
}

interface Outcome {
  rewrites: Rewrite[];
  fixed: Diagnostic[];
  /** The audit of the project as it will be. */
  audit: Audit;
}

export interface FixPlan extends Outcome {
  /** The fixes that were left out, each with a finding that it would add. */
  heldBack: { finding: Diagnostic; wouldAdd: Diagnostic }[];
  launchTokens: { before: number; after: number };
}

const keyOf = ({ rule, path, identity }: Diagnostic) => `${rule}\0${path}\0${identity}`;

/** Whether a finding that came with some fixes is a reason to leave them out. */
type Harm = (added: Diagnostic, fixed: readonly Diagnostic[]) => boolean;

const followsRename = ({ evidence }: Diagnostic) => evidence?.change === 'renamed';

/** Following a rename only brings back what loaded before, with its cost and its faults. A credential still stays out. */
const harmOfRenames: Harm = ({ rule, path, line, size }, fixed) =>
  rule === 'secret' || (!size && fixed.some((one) => one.path === path && one.line === line));

/** Fixes and audits in turn, until `isWanted` takes no more findings. */
async function fixAll(auditor: Auditor, start: Audit, isWanted: (finding: Diagnostic) => boolean): Promise<Outcome> {
  const rewrites = new Map<string, Rewrite>();
  let [audit, fixed]: [Audit, Diagnostic[]] = [start, []];
  for (let pass = 0; pass < MOST_PASSES; pass += 1) {
    const fixedBefore = fixed.length;
    for (const [path, findings] of groupBy(audit.counted.filter(isWanted), ({ realPath }) => realPath)) {
      const current = audit.project.tree.read(path);
      const outcome = applyFixes(current, findings);
      if (outcome.bytes.equals(current)) continue;
      rewrites.set(path, { path, before: rewrites.get(path)?.before ?? current, after: outcome.bytes });
      fixed = fixed.concat(outcome.fixed);
    }
    if (fixed.length === fixedBefore) break;
    audit = await auditor.audit({ drafts: new Map([...rewrites].map(([path, { after }]) => [path, after])) });
  }
  return { rewrites: [...rewrites.values()], fixed, audit };
}

/** The first error or warning that the fixes bring in, of those that `counts` takes. */
function firstAdded(start: Audit, { audit, fixed }: Outcome, counts: Harm): Diagnostic | undefined {
  const wasFixed = new Set(fixed.map(keyOf));
  const byRuleAndFile = groupBy(start.all, ({ rule, path }) => `${rule}\0${path}`);
  // A finding that quotes a mended line gets another value, and a half-mended rule keeps a lesser finding.
  const isOldInNewForm = ({ rule, path, line, severity }: Diagnostic) =>
    byRuleAndFile.get(`${rule}\0${path}`)?.some((old) => {
      const relief = SEVERITIES.indexOf(severity) - SEVERITIES.indexOf(old.severity);
      return wasFixed.has(keyOf(old)) ? relief > 0 : relief >= 0 && old.line === line;
    });
  return newFindings(start.all, audit.all, String).find(
    (finding) => finding.severity !== 'info' && !isOldInNewForm(finding) && counts(finding, fixed),
  );
}

/** Works out all fixes in memory. Nothing is written. */
export async function planFixes(asked: AuditorOptions, allowUnsafe: boolean): Promise<FixPlan> {
  // Fixes go to the files on disk, so those are the ones whose positions count.
  const comparison = asked.staged && comparisonOf(asked) ? ({ against: 'working' } as const) : asked.comparison;
  const auditor = new Auditor({ ...asked, comparison });
  return planFrom(auditor, await auditor.audit(), allowUnsafe);
}

/** `start` is the auditor's audit of the files on disk. */
async function planFrom(auditor: Auditor, start: Audit, allowUnsafe: boolean): Promise<FixPlan> {
  const isFixable = ({ fix, severity }: Diagnostic) =>
    !!fix && (fix.isSafe || allowUnsafe) && (!auditor.options.quiet || severity === 'error');
  const fixable = start.counted.filter(isFixable);
  const undecided = new Set(fixable.map(keyOf));
  const harms = new Map<string, Diagnostic>();
  let accepted: Outcome = { rewrites: [], fixed: [], audit: start };

  // Nearly always all fixes go together. If they add a finding, halving finds the ones to blame.
  const decide = async (keys: readonly string[], harm: Harm): Promise<void> => {
    if (keys.length === 0) return;
    for (const key of keys) undecided.delete(key);
    const isWanted = (one: Diagnostic) => isFixable(one) && !undecided.has(keyOf(one)) && !harms.has(keyOf(one));
    const outcome = await fixAll(auditor, start, isWanted);
    const added = allowUnsafe ? undefined : firstAdded(accepted.audit, outcome, harm);
    if (!added) accepted = outcome;
    else if (keys.length === 1) harms.set(keys[0] as string, added);
    else {
      for (const key of keys) undecided.add(key);
      await decide(keys.slice(0, keys.length >> 1), harm);
      await decide(keys.slice(keys.length >> 1), harm);
    }
  };
  await decide([...new Set(fixable.filter(followsRename).map(keyOf))], harmOfRenames);
  await decide([...undecided], () => true);

  const heldBack = accepted.audit.counted.flatMap((finding) => {
    const wouldAdd = harms.get(keyOf(finding));
    return wouldAdd ? [{ finding, wouldAdd }] : [];
  });
  const [before, after] = [start, accepted.audit].map(({ result }) => result.summary.launchTokens) as [number, number];
  return { ...accepted, heldBack, launchTokens: { before, after } };
}

/** Keeps a report from offering a plain --fix for what it has just held back. */
export function withoutHeldBack(audit: Audit, { heldBack }: FixPlan): Audit {
  const keys = new Set(heldBack.map(({ finding }) => keyOf(finding)));
  const diagnostics = audit.diagnostics.map((finding) =>
    finding.fix && keys.has(keyOf(finding)) ? { ...finding, fix: { ...finding.fix, isSafe: false } } : finding,
  );
  return { ...audit, diagnostics };
}

/** Also tries the fixes that may be held back, so that a report promises only those that --fix will make. */
export async function auditWithTriedFixes(asked: AuditorOptions): Promise<Audit> {
  const auditor = new Auditor(asked);
  const audit = await auditor.audit();
  const isInDoubt = audit.diagnostics.some((finding) => finding.fix?.isSafe && !followsRename(finding));
  if (!isInDoubt || asked.isWritingBaseline) return audit;
  const planned = asked.staged ? planFixes(asked, false) : planFrom(auditor, audit, false);
  // The report stands even where fixes cannot be planned; --fix then says why.
  const plan = await planned.catch(() => undefined);
  return plan ? withoutHeldBack(audit, plan) : audit;
}
