// The part of the hook that runs on every event. It must not import the rest of memlint.
import { readSync, writeSync } from 'node:fs';
import { causeOf, codeOf } from '../../util/errors.ts';
import { type HookEvent, parseEvent, type Reply } from './event.ts';
import { areHarmless, onlyReads } from './harmless.ts';
import type { State } from './state.ts';
import { Store } from './store.ts';

/** Opening standard input as a stream would take longer than all else on the quick path. */
async function readInput(): Promise<string> {
  const chunks: Buffer[] = [];
  for (let size = -1; size !== 0; ) {
    const chunk = Buffer.allocUnsafe(65_536);
    try {
      size = readSync(0, chunk);
      chunks.push(chunk.subarray(0, size));
    } catch (error) {
      // Windows reports the end of a pipe as an error, and a pipe that does not block may be empty for now.
      if (codeOf(error) === 'EOF') break;
      if (codeOf(error) !== 'EAGAIN') throw error;
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
  }
  return Buffer.concat(chunks).toString();
}

function needsNoAudit({ name, calls, cwd }: HookEvent, state: State): boolean {
  if (name === 'SessionStart') return false;
  if (calls.every(onlyReads)) return state.has('audit') || state.has('failure');
  const dependencies = state.read('dependencies');
  return !!dependencies && areHarmless(calls, cwd, dependencies);
}

function send(eventName: string | undefined, { toModel, toUser }: Reply): void {
  if (!toModel && !toUser) return;
  const hookSpecificOutput = toModel ? { hookEventName: eventName, additionalContext: toModel } : undefined;
  try {
    writeSync(1, `${JSON.stringify({ systemMessage: toUser, hookSpecificOutput })}\n`);
  } catch {
    // The client has stopped listening.
  }
}

/** Answers the event on standard input. It never throws, because a hook that fails gets in Claude's way. */
export async function runClaudeHook(
  args: readonly string[],
  audit: (event: HookEvent, state: State) => Promise<Reply>,
): Promise<void> {
  try {
    if (args.length > 0) throw new Error('claude-hook takes no arguments');
    const event = parseEvent(await readInput());
    if (!event) return;
    const state: State = new Store(event.session);
    if (!needsNoAudit(event, state)) send(event.name, await audit(event, state));
  } catch (error) {
    // The cause may quote a file of the repository.
    const cause = causeOf(error).replace(/[\p{C}\u2028\u2029]/gu, '?');
    send(undefined, { toUser: `memlint could not check memory: ${cause.slice(0, 300)}` });
  }
}
