// Tells the tool calls that cannot affect memory, before the rest of memlint is loaded. Any doubt means an audit.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { type Dependencies, LARGEST_WEIGHED } from '../../tree/consulted.ts';
import { mayMatterInAnySpelling } from '../../tree/spelling.ts';
import { isRecord } from '../../util/collections.ts';
import { fromNative, resolve } from '../../util/paths.ts';
import type { ToolCall } from './event.ts';

/** A subagent's own calls fire the hook, so starting one is among these. */
const WRITES_NO_FILE =
  /^(?:Read|Grep|Glob|LS|LSP|NotebookRead|Web(?:Fetch|Search)|Todo(?:Read|Write)|Task(?:Create|Get|List|Update)?|Agent|ToolSearch|AskUserQuestion|(?:Enter|Exit)PlanMode)$/;
const READING_COMMAND = /^\s*(?:cat|cd|echo|grep|head|ls|pwd|rg|tail|wc|git (?:status|log|diff|show|blame))(?: |$)/;
/** Redirections, substitutions, and the flags with which those commands write a file or run a program. */
const MAY_WRITE = /[<>$`(]|--(?:output|pre)/;

export function onlyReads({ name, input: { command } }: ToolCall): boolean {
  if (name !== 'Bash') return WRITES_NO_FILE.test(name);
  return (
    typeof command === 'string' &&
    !MAY_WRITE.test(command) &&
    command.split(/[;&|\r\n]+/).every((part) => READING_COMMAND.test(part))
  );
}

/** Whether a call left a file that was there before with other content. */
function editsFile({ name, input, response }: ToolCall): boolean {
  if (name === 'Write')
    return isRecord(response) ? response.type === 'update' : /has been updated/.test(String(response));
  // An edit that replaces nothing creates the file.
  const edits: unknown[] = Array.isArray(input.edits) ? input.edits : [input];
  return /^(?:Multi)?Edit$/.test(name) && edits.every((edit) => isRecord(edit) && !!edit.old_string);
}

/** Throws if the file cannot be read. */
function isHarmlessEdit(call: ToolCall, cwd: string, dependencies: Dependencies): boolean {
  const { file_path: written } = call.input;
  if (!editsFile(call) || typeof written !== 'string') return false;
  const path = fromNative(realpathSync.native(resolve(fromNative(cwd), fromNative(written))));
  const stats = statSync(path);
  const read = () => (stats.size <= LARGEST_WEIGHED ? readFileSync(path) : undefined);
  return !mayMatterInAnySpelling(dependencies, { path, isEdit: stats.isFile(), read });
}

export function areHarmless(calls: readonly ToolCall[], cwd: string, dependencies: Dependencies): boolean {
  try {
    return calls.every((call) => onlyReads(call) || isHarmlessEdit(call, cwd, dependencies));
  } catch {
    return false;
  }
}
