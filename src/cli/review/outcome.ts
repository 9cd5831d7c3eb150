// What came of `review --run`, in words.
import type { Taken } from '../../commands/review/answers.ts';
import { listOfVerdicts } from '../../report/review.ts';
import { count } from '../../util/words.ts';
import type { Stop } from './reply.ts';

export interface Outcome {
  /** The passages that this run answered. */
  reviewed: number;
  /** Those that were sent, and are still due. */
  skipped: number;
  /** All that are still due, within the paths and the change asked for. */
  due: number;
  /** The answers that were kept. */
  verdicts: Taken['verdicts'];
  /** The statements that stand as judged false, by this run or an earlier one. */
  judgedFalse: number;
  /** False if all answers were about personal memory. */
  hasChangedRecord: boolean;
  costUsd: number;
  budgetUsd: number;
  stop?: Stop | undefined;
}

export const dollars = (amount: number): string =>
  amount > 0 && amount < 0.005 ? 'under $0.01' : `$${amount.toFixed(2)}`;

export function describeResult({ reviewed, verdicts, costUsd }: Outcome): string {
  const list = listOfVerdicts(verdicts);
  if (!list) return `No passage was reviewed${costUsd > 0 ? `, at a cost of ${dollars(costUsd)}` : ''}.`;
  return `A model reviewed ${count(reviewed, 'passage')} for ${dollars(costUsd)}: ${list}.`;
}

/** Why passages that were asked for are still due. */
export function describeStop({ stop, budgetUsd, skipped }: Outcome): string | undefined {
  if (!stop) return skipped > 0 ? `The model gave no answer that holds for ${count(skipped, 'passage')}.` : undefined;
  const causes: Record<Stop['reason'], string> = {
    interrupted: 'was interrupted',
    budget: `reached its spending limit of $${budgetUsd}`,
    'rate-limit': 'met a rate limit',
    login: 'needs a login or an API key for Claude Code',
    failure: 'failed',
  };
  return `The review ${causes[stop.reason]}${stop.detail ? ` (${stop.detail})` : ''}.`;
}
