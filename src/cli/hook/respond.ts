// The part of the hook that audits.

import { auditAgain, type Watch, type WatchedAudit } from '../../commands/audit/watch.ts';
import { Auditor } from '../../commands/auditor.ts';
import { bySeverity, type Diagnostic, hasBrokenPin, needsAttention } from '../../engine/findings.ts';
import type { ComparedFinding } from '../../engine/new-findings.ts';
import { disk } from '../../tree/disk.ts';
import { Spelling } from '../../tree/spelling.ts';
import type { ExplainedPin } from '../../types.ts';
import { groupBy } from '../../util/collections.ts';
import { causeOf } from '../../util/errors.ts';
import { fromNative } from '../../util/paths.ts';
import { count, trimEndOf } from '../../util/words.ts';
import { cacheFolderFor } from '../cache.ts';
import type { HookEvent, Reply } from './event.ts';
import { onlyReads } from './harmless.ts';
import type { State } from './state.ts';
import { AFTER_CALLS, AT_START, describeFindings, isFalsehood } from './wording.ts';

/** The same start within this time comes from a second installation of the hook. */
const ECHO_MILLISECONDS = 10_000;

const serious = (findings: readonly Diagnostic[]) => findings.filter(needsAttention).sort(bySeverity);

const keyOfPin = ({ identity }: ComparedFinding, { path, quote }: ExplainedPin) =>
  JSON.stringify([identity, path, quote]);

/** A statement is told again only for a pin that had not broken before, and then with that pin. */
function withNewPins(finding: Diagnostic, { known }: Watch): Diagnostic[] {
  if (!hasBrokenPin(finding)) return [finding];
  // Two pins may quote the same words in two blocks of one file.
  const told = known.flatMap((old) => (old.rule === finding.rule && old.pins?.map((pin) => keyOfPin(old, pin))) || []);
  const left = groupBy(told, String);
  const pins = finding.pins.filter((pin) => !left.get(keyOfPin(finding, pin))?.pop());
  return pins.length > 0 ? [{ ...finding, pins }] : [];
}

const wordsIn = (text: string) => (text.match(/[\w.:-]+/g) ?? []).map((word) => trimEndOf(word, '.:'));

const auditorAt = (cwd: string) => new Auditor({ cwd, skipAges: true, cacheFolderFor });

function save(state: State, folder: string, { workspace, watch }: WatchedAudit): void {
  state.write('audit', { folder, watch });
  state.write('dependencies', workspace.consulted.dependencies);
  workspace.cache.save();
}

/** Notes the state of the project, so that nothing that is wrong now is blamed on a later call. */
async function takeNote(auditor: Auditor, state: State, folder: string): Promise<WatchedAudit> {
  state.sweep();
  const audit = await auditAgain(auditor.inspect(), undefined);
  save(state, folder, audit);
  return audit;
}

async function atStart({ source }: HookEvent, state: State, folder: string): Promise<Reply> {
  const auditor = auditorAt(folder);
  const { model, workspace, standing } = await takeNote(auditor, state, folder);
  const { root, workingFolder } = workspace;
  const { memory } = workingFolder === root ? model : await auditor.inspect().model({ launchFolder: workingFolder });
  const loaded = new Set(memory.atLaunch.map(({ content }) => content.realPath));
  const falsehoods = serious(standing).filter((finding) => isFalsehood(finding) && loaded.has(finding.realPath));
  const errors = standing.filter(({ severity }) => severity === 'error').length;
  const reply = {
    toModel: await describeFindings(model, falsehoods, AT_START),
    toUser:
      errors > 0 ? `memlint found ${count(errors, 'error')} in memory. To see why, run: memlint audit` : undefined,
  };
  const [said, last] = [JSON.stringify([source, reply]), state.read('start')];
  if (last?.said === said && Date.now() - last.time < ECHO_MILLISECONDS) return {};
  state.write('start', { said, time: Date.now() });
  return reply;
}

/** With no earlier state to compare, a finding is new only if HEAD lacks it and one of these calls names it. */
async function inMidConversation({ calls }: HookEvent, state: State, folder: string): Promise<Reply> {
  const { workspace, standing } = await takeNote(auditorAt(folder), state, folder);
  const inputs = JSON.stringify(calls.filter((call) => !onlyReads(call)).map(({ input }) => input));
  const words = new Set(wordsIn(inputs));
  const isNamed = ({ value, pins }: Diagnostic) =>
    [value, ...pins.map(({ path }) => path)].some((name) => words.has(wordsIn(name).at(-1) ?? ''));
  if (!workspace.git || !serious(standing).some(isNamed)) return {};
  const audit = await new Auditor({
    cwd: folder,
    skipAges: true,
    cacheFolderFor,
    comparison: { against: 'working' },
  }).audit();
  return { toModel: await describeFindings(audit, serious(audit.counted).filter(isNamed), AFTER_CALLS) };
}

async function answer(event: HookEvent, state: State): Promise<Reply> {
  const last = state.read('audit');
  // The event's own folder follows Claude's `cd`, even out of the project.
  const folder = new Spelling(disk).of(fromNative(process.env.CLAUDE_PROJECT_DIR || last?.folder || event.cwd));
  if (event.name === 'SessionStart') return atStart(event, state, folder);
  if (last?.folder !== folder) return inMidConversation(event, state, folder);
  const audit = await auditAgain(auditorAt(folder).inspect(), last.watch);
  const added = serious(audit.added).flatMap((finding) => withNewPins(finding, last.watch));
  const toModel = await describeFindings(audit.model, added, AFTER_CALLS);
  save(state, folder, audit);
  state.remove('start');
  return { toModel };
}

/** A failure that lasts, such as a broken configuration, is thrown only the first time. */
export const respondToHook = (event: HookEvent, state: State): Promise<Reply> =>
  state.locked(async () => {
    try {
      const reply = await answer(event, state);
      state.remove('failure');
      return reply;
    } catch (error) {
      // Any edit may be the one that mends it.
      state.remove('dependencies');
      if (state.read('failure') === causeOf(error)) return {};
      state.write('failure', causeOf(error));
      throw error;
    }
  });
