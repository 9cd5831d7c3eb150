// What `review --run` prints at its end, and its exit code.
import type { Auditor } from '../../commands/auditor.ts';
import type { PacketOptions } from '../../commands/review/packet.ts';
import { renderJson } from '../../report/json.ts';
import { printable } from '../../report/terminal-text.ts';
import { RECORD_NAME } from '../../review/record.ts';
import { count } from '../../util/words.ts';
import type { Flag } from '../command.ts';
import type { Flags } from '../flags.ts';
import { currentTerminal, print, tell } from '../io.ts';
import { describeResult, describeStop, type Outcome } from './outcome.ts';
import type { Stop } from './reply.ts';
import { budgetOf, DEFAULT_BUDGET_USD, runReview } from './run.ts';

export const RUN_FLAGS: Flag[] = [
  ['--run', 'Have your Claude Code answer what is due. This sends code to a model'],
  ['--model <model>', 'With --run: the model (default: that of your Claude Code)'],
  ['--max-budget-usd <dollars>', `With --run: the spending limit (default: ${DEFAULT_BUDGET_USD})`],
];

const ENDINGS: Record<Stop['reason'], { code: number; advice?: string }> = {
  interrupted: { code: 130 },
  budget: { code: 1, advice: 'Each run has a limit of its own, which --max-budget-usd sets.' },
  'rate-limit': { code: 2, advice: 'Try again later.' },
  login: { code: 2, advice: 'Run claude auth login, or set ANTHROPIC_API_KEY.' },
  failure: { code: 2 },
};

function render(outcome: Outcome, command: string): string {
  const { reviewed, due, judgedFalse } = outcome;
  const { colors } = currentTerminal();
  const lines = [
    colors.bold(reviewed + due > 0 ? describeResult(outcome) : 'Nothing is due, so no model was started.'),
    outcome.hasChangedRecord && `Commit ${RECORD_NAME}, so that every audit guards the evidence.`,
    judgedFalse > 0 && `See the ${count(judgedFalse, 'statement')} judged false: ${colors.cyan('memlint audit')}`,
    due > 0 && `Go on with the ${count(due, 'passage')} still due: ${colors.cyan(printable(command))}`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}

/** `command` is what was typed, with the arguments that narrow it. */
export async function runJob(
  auditor: Auditor,
  selection: PacketOptions,
  flags: Flags,
  command: string,
  isJson: boolean,
) {
  const spending = { model: flags.text('model'), budgetUsd: budgetOf(flags, 'max-budget-usd') };
  const outcome = await runReview(auditor, selection, spending, process.env);
  const { stop = null, hasChangedRecord: _, ...counts } = outcome;
  const { code, advice } = stop ? ENDINGS[stop.reason] : { code: outcome.skipped > 0 ? 1 : 0, advice: undefined };
  const cause = describeStop(outcome);
  if (cause) tell(advice ? `${cause} ${advice}` : cause);
  print(isJson ? renderJson({ schema: 1, ...counts, stop }) : render(outcome, command));
  return code;
}
