// `review --run`: hands the due passages to the user's Claude Code in batches, and keeps the answers after each.
import type { Auditor } from '../../commands/auditor.ts';
import { type PacketOptions, type ReviewPacket, reviewPacket } from '../../commands/review/packet.ts';
import { openReview } from '../../commands/review/scope.ts';
import type { Inspection } from '../../engine/inspection.ts';
import type { Environment } from '../../tree/git.ts';
import { isRecord } from '../../util/collections.ts';
import { isWithin } from '../../util/paths.ts';
import { count, listOf } from '../../util/words.ts';
import type { Flags } from '../flags.ts';
import { tell } from '../io.ts';
import { batchesOf } from './batches.ts';
import { Client } from './client.ts';
import { denialOf } from './client-settings.ts';
import { keepAnswers } from './keep.ts';
import { dollars, type Outcome } from './outcome.ts';
import { promptOf, retryPromptOf } from './prompts.ts';
import type { Reply } from './reply.ts';

export const DEFAULT_BUDGET_USD = 5;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** One batch without answers may be the fault of its passages. More in a row would only spend the budget. */
const MOST_EMPTY_BATCHES = 2;

export interface Spending {
  model: string | undefined;
  budgetUsd: number;
}

export function budgetOf(flags: Flags, name: string): number {
  const text = flags.text(name) || String(DEFAULT_BUDGET_USD);
  if (!/^\d{0,6}\.?\d{1,6}$/.test(text) || Number(text) === 0)
    throw new Error(`--${name} must be an amount of dollars above 0, such as 2.50, not "${text}"`);
  return Number(text);
}

/** What a model may not read while its answers go into the project's record. */
async function personalDenials(inspection: Inspection): Promise<string[]> {
  const review = await openReview(inspection);
  const { memory, project } = review.model;
  const paths = [...memory.files, ...review.documents()].flatMap((file) =>
    review.isPersonal(file) && isWithin(project.root, file.realPath) ? file.realPath : [],
  );
  return ['Read(CLAUDE.local.md)', 'Read(agent-memory-local)', ...[...new Set(paths)].map(denialOf)];
}

/** Asks about one batch after another, and counts what comes of it in `outcome`. */
class Session {
  constructor(
    private readonly auditor: Auditor,
    private readonly client: Client,
    private readonly model: string | undefined,
    private readonly outcome: Outcome,
    private readonly signal: AbortSignal,
  ) {}

  /** Returns how many answers were kept. */
  async judge(packet: ReviewPacket, denials: readonly string[]): Promise<number> {
    const first = await this.ask(packet, promptOf(packet), denials);
    const mayRetry = first.refused.length > 0 && !this.outcome.stop;
    if (mayRetry) tell(`Asking again for ${count(first.refused.length, 'answer')} that did not hold.`);
    const retry = mayRetry ? await this.ask(packet, retryPromptOf(packet, first.refused), denials) : undefined;
    for (const { id, reason } of (retry ?? first).refused) {
      const passage = packet.passages.find((one) => one.id === id);
      tell(`Refused an answer about ${passage?.file}:${passage?.line}: ${reason}`);
    }
    return first.kept + (retry?.kept ?? 0);
  }

  private async ask({ passages, answerSchema: schema }: ReviewPacket, prompt: string, denials: readonly string[]) {
    const { model, outcome, signal } = this;
    const budgetUsd = Number((outcome.budgetUsd - outcome.costUsd).toFixed(6));
    const reply: Reply =
      budgetUsd > 0 && !signal.aborted
        ? await this.client.ask({ prompt, schema, model, budgetUsd, denials, signal })
        : { answers: [], costUsd: 0, stop: { reason: 'budget' } };
    outcome.costUsd += reply.costUsd;
    outcome.stop = signal.aborted ? { reason: 'interrupted' } : reply.stop;
    // An answer about another passage could carry personal text into the project's record.
    const answers = reply.answers.filter((answer) => isRecord(answer) && passages.some(({ id }) => id === answer.id));
    if (answers.length === 0) return { kept: 0, refused: [] };
    const { kept, verdicts, refused } = await keepAnswers(this.auditor, answers);
    for (const verdict of ['true', 'false', 'unsure', 'no-claim'] as const)
      outcome.verdicts[verdict] += verdicts[verdict];
    outcome.hasChangedRecord ||= kept > 0 && !passages[0]?.isPersonal;
    return { kept, refused };
  }
}

/** Calls `work` with a signal for Ctrl-C and the like, which then no longer end the process. */
async function wasInterrupted(work: (signal: AbortSignal) => Promise<void>): Promise<boolean> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  for (const name of SIGNALS) process.on(name, abort);
  try {
    await work(controller.signal);
  } catch (error) {
    // Ctrl-C also ends the calls of git that are under way.
    if (!controller.signal.aborted) throw error;
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
  }
  return controller.signal.aborted;
}

/** Throws if there is no safe client, or a record cannot be used. What else ends the review is in the outcome. */
export async function runReview(
  auditor: Auditor,
  selection: PacketOptions,
  { model, budgetUsd }: Spending,
  env: Environment,
): Promise<Outcome> {
  const inspection = auditor.inspect();
  const { passages, summary, notices } = await reviewPacket(inspection, selection);
  for (const notice of notices) tell(notice);
  const outcome: Outcome = {
    reviewed: 0,
    skipped: 0,
    due: summary.due,
    verdicts: { true: 0, false: 0, unsure: 0, 'no-claim': 0 },
    judgedFalse: summary.false,
    hasChangedRecord: false,
    costUsd: 0,
    budgetUsd,
  };
  if (passages.length === 0) return outcome;

  const client = new Client(inspection.workspace, env);
  const denials = await personalDenials(inspection);
  inspection.workspace.cache.save();
  const batches = batchesOf(passages);
  tell(
    `Sending ${count(passages.length, 'passage')} to a model through Claude Code ${client.version}, with all code that it asks to read. The spending limit is $${budgetUsd}.`,
  );
  if (client.settings.isManagedOnly)
    tell('The managed settings allow no other permission rules, so only theirs limit which files the model reads.');

  const sent = new Set<string>();
  const isInterrupted = await wasInterrupted(async (signal) => {
    const session = new Session(auditor, client, model, outcome, signal);
    let emptyInARow = 0;
    for (const [index, batch] of batches.entries()) {
      const ids = new Set(batch.map(({ id }) => id));
      // The files may have changed while the model was at work.
      const packet = await reviewPacket(auditor.inspect(), { isWanted: (id) => ids.has(id) });
      if (packet.passages.length === 0) continue;
      const files = listOf([...new Set(batch.map(({ file }) => file))]);
      tell(`Batch ${index + 1} of ${batches.length}: ${count(batch.length, 'passage')} of ${files}`);
      const kept = await session.judge(packet, batch[0]?.isPersonal ? [] : denials);
      for (const { id } of packet.passages) sent.add(id);
      if (kept > 0 || !outcome.stop) tell(`Kept ${count(kept, 'answer')}. Spent so far: ${dollars(outcome.costUsd)}.`);
      emptyInARow = kept > 0 ? 0 : emptyInARow + 1;
      if (emptyInARow === MOST_EMPTY_BATCHES)
        outcome.stop ??= { reason: 'failure', detail: `${emptyInARow} batches in a row gave no answer that holds` };
      if (outcome.stop) return;
    }
  });
  if (isInterrupted) outcome.stop = { reason: 'interrupted' };
  auditor.refresh();
  const left = await reviewPacket(auditor.inspect(), { ...selection, limit: undefined });
  const skipped = left.passages.filter(({ id }) => sent.has(id)).length;
  const { due, false: judgedFalse } = left.summary;
  // The turn that gives the last answers may be the one that spends the budget.
  const isDone = outcome.stop?.reason === 'budget' && skipped === 0 && sent.size === passages.length;
  return { ...outcome, ...(isDone && { stop: undefined }), reviewed: sent.size - skipped, skipped, due, judgedFalse };
}
