// Reads what the client prints with `--output-format stream-json`. All of it is untrusted.
import { isRecord } from '../../util/collections.ts';
import { shorten } from '../../util/words.ts';

/** Why a review cannot go on. */
export interface Stop {
  reason: 'interrupted' | 'budget' | 'rate-limit' | 'login' | 'failure';
  /** The client's own words, or an error's. */
  detail?: string;
}

export interface Reply {
  /** Not yet checked. */
  answers: unknown[];
  costUsd: number;
  stop?: Stop | undefined;
}

type Event = Record<string, unknown>;

const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const answersIn = (output: unknown) => (isRecord(output) ? listIn(output.answers) : []);
const inBrief = (text: string) => shorten(text.trim().replace(/\s+/g, ' '), 300);

function stopOf({ is_error, subtype, api_error_status: status, result, errors }: Event): Stop | undefined {
  // A model that never met the schema has only failed this batch.
  if (!is_error || subtype === 'error_max_structured_output_retries') return undefined;
  if (subtype === 'error_max_budget_usd') return { reason: 'budget' };
  const detail = inBrief([result, ...listIn(errors)].filter((text) => typeof text === 'string').join(' '));
  if (status === 429 || status === 529) return { reason: 'rate-limit', detail };
  return { reason: status === 401 || detail.includes('/login') ? 'login' : 'failure', detail };
}

export class ReplyReader {
  private result: Event | undefined;
  private offered: unknown[] = [];
  private noise = '';

  read(line: string): void {
    let event: unknown;
    try {
      event = JSON.parse(line);
    } catch {
      this.noise ||= line;
    }
    if (!isRecord(event)) return;
    if (event.type === 'result') this.result = event;
    // The turn that spends the last of the budget is paid for, but its answers are missing from the result.
    if (event.type === 'assistant' && isRecord(event.message))
      for (const call of listIn(event.message.content))
        if (isRecord(call) && call.name === 'StructuredOutput') this.offered = answersIn(call.input);
  }

  /** `ending` says how the process ended. */
  finish(ending: string, stderr: string): Reply {
    const { result = {}, offered } = this;
    const answers = result.structured_output ? answersIn(result.structured_output) : offered;
    const costUsd = result.total_cost_usd;
    // Without a cost, the spending limit could not hold.
    if (typeof costUsd === 'number' && costUsd >= 0) return { answers, costUsd, stop: stopOf(result) };
    const said = inBrief(stderr.trim() || this.noise);
    const detail = `Claude Code ${ending} and gave no result${said && `: ${said}`}`;
    return { answers, costUsd: 0, stop: { reason: 'failure', detail } };
  }
}
