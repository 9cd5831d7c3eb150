import type { Word } from '../../ecosystems/ecosystem.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { spanHolding } from '../../util/spans.ts';
import { disproved, excused, type ShowPath, silentFor, unknown, type Verdict } from '../claim.ts';
import { CALLED_GONE, cuesAround, hasCue, sentenceAround } from '../cues.ts';
import type { ManagerClaim, TaskClaim } from './extract.ts';
import type { ManagerResolution, TaskResolution } from './resolve.ts';

type CommandFault =
  /** `noun` is the tool's word for a task, and `defined` holds the tasks of the nearest manifest. */
  | { type: 'missing-task'; task: Word; noun: string; defined: string[] }
  | { type: 'wrong-manager'; written: string; inUse: string };

export type CommandVerdict = Verdict<ManagerClaim | TaskClaim, CommandFault>;

/** Names that scripts have by custom, and that the binary of a dependency is unlikely to have. */
const SCRIPT_LIKE =
  /:|^(?:dev|start|build|test|lint|format|type-?check|check|e2e|coverage|preview|watch|generate|migrate|seed|release)(?:$|-(?!staged))/;

/** The verdict on a task, if its name alone settles it. Then no manifest needs to be read. */
export function judgeTaskName(claim: TaskClaim): CommandVerdict | undefined {
  const name = claim.task.text;
  if (isPlaceholder(name)) return excused(claim, 'the name is a placeholder');
  return claim.invocation.mayBeBinary && (!SCRIPT_LIKE.test(name) || name.includes('.'))
    ? unknown(claim, 'it may be a file, or the binary of a dependency')
    : undefined;
}

export function judgeTask(claim: TaskClaim, resolution: TaskResolution, show: ShowPath): CommandVerdict {
  if (resolution.status !== 'missing') return silentFor(claim, resolution);
  const { task } = claim;
  const { document } = claim.file;
  const cues = cuesAround(document, task);
  if (cues.isGone) return excused(claim, CALLED_GONE);
  const isInProse = spanHolding(document.blocks, task.start)?.kind !== 'code';
  if (isInProse && cues.mayBeAbsent && hasCue('taskMayBeAbsent', sentenceAround(document, task)))
    return excused(claim, 'the text says that it is yet to be added, or belongs to another project');
  const { manifest, defined, searchedOthers } = resolution;
  const noun = claim.invocation.runner.commands.taskNoun;
  const reason = `${show(manifest)} has no ${noun} "${task.text}"${searchedOthers ? ', nor has any other manifest' : ''}`;
  return disproved(claim, reason, { type: 'missing-task', task, noun, defined });
}

export function judgeManager(claim: ManagerClaim, resolution: ManagerResolution, show: ShowPath): CommandVerdict {
  if (resolution.status !== 'rival') return silentFor(claim, resolution);
  const { manager, evidence } = resolution;
  const { span } = claim;
  const { document } = claim.file;
  if (new RegExp(`\\b${manager}\\b`).test(spanHolding(document.blocks, span.start)?.text ?? ''))
    return excused(claim, 'the text also names the package manager in use, so it compares them or offers a choice');
  if (cuesAround(document, span).isGone || hasCue('forbidden', sentenceAround(document, span)))
    return excused(claim, CALLED_GONE);
  const written = claim.invocation.runner.name;
  return disproved(claim, `see ${show(evidence)}`, { type: 'wrong-manager', written, inUse: manager });
}
