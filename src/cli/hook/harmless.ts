// Tells the tool calls that cannot affect memory, before the rest of memlint is loaded. Any doubt means an audit.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isRecord } from '../../util/collections.ts';
import { fromNative, isDocumentPath, nameOf, parentOf, resolve } from '../../util/paths.ts';
import type { ToolCall } from './event.ts';

/** What the last audit depended on. Paths are real and absolute. */
export interface Dependencies {
  /** The files that it read. */
  contents: string[];
  /** The paths that it looked up, and the folders that it listed. */
  places: string[];
  /** The words of memory that may be names in code. */
  words: string[];
  /** The names of the files that memory mentions, and of all manifests. */
  fileNames: string[];
}

/** A subagent's own calls fire the hook, so starting one is among these. */
const WRITES_NO_FILE =
  /^(?:Read|Grep|Glob|LS|LSP|NotebookRead|Web(?:Fetch|Search)|Todo(?:Read|Write)|Task(?:Create|Get|List|Update)?|Agent|ToolSearch|AskUserQuestion|(?:Enter|Exit)PlanMode)$/;
const READING_COMMAND = /^\s*(?:cat|cd|echo|grep|head|ls|pwd|rg|tail|wc|git (?:status|log|diff|show|blame))(?: |$)/;
/** Redirections, substitutions, and the flags with which those commands write a file or run a program. */
const MAY_WRITE = /[<>$`(]|--(?:output|pre)/;
/** New files that an audit finds through the list of files, and not by looking them up. */
const FOUND_BY_NAME = /claude|agents\.md|(?:^|\/)\.[^/]*$/i;
/** An edit with one of these can turn other lines into a comment or a string. */
const OPENS_BLOCK = /\/\*|\*\/|<!--|-->|"{3}|'{3}|\[\[|\]\]|`|=begin|=end/;
const LARGEST_FILE = 1_000_000;

export function onlyReads({ name, input: { command } }: ToolCall): boolean {
  if (name !== 'Bash') return WRITES_NO_FILE.test(name);
  return (
    typeof command === 'string' &&
    !MAY_WRITE.test(command) &&
    command.split(/[;&|\r\n]+/).every((part) => READING_COMMAND.test(part))
  );
}

function holdsAny(words: readonly string[], text: string): boolean {
  const held = new Set(text.match(/\w+/g));
  return words.some((word) => held.has(word));
}

/** The replaced text may start or end inside a name, as `User` does in `findUser`. */
function mayCutAny(words: readonly string[], replaced: string): boolean {
  const parts = replaced.split(/\W+/);
  const [first, last] = [parts[0], parts.at(-1)];
  if (parts.length === 1) return words.some((word) => word.includes(replaced));
  return words.some((word) => (first && word.endsWith(first)) || (last && word.startsWith(last)));
}

function leavesNames(words: readonly string[], edit: unknown, text: string): boolean {
  if (!isRecord(edit)) return false;
  const { old_string: before, new_string: after } = edit;
  if (typeof before !== 'string' || typeof after !== 'string' || !before) return false;
  if (holdsAny(words, before) || mayCutAny(words, before)) return false;
  const at = text.indexOf(after);
  if (at < 0 || !after || OPENS_BLOCK.test(before + after)) return !holdsAny(words, text);
  const end = text.indexOf('\n', text.lastIndexOf(after) + after.length);
  return !holdsAny(words, text.slice(text.lastIndexOf('\n', at) + 1, end < 0 ? undefined : end));
}

const wasCreated = ({ response }: ToolCall) =>
  isRecord(response) ? response.type === 'create' : String(response).startsWith('File created');

/** Throws if the file cannot be read. */
function isHarmlessEdit(call: ToolCall, cwd: string, { contents, places, words, fileNames }: Dependencies): boolean {
  const { name, input } = call;
  if (!/^(?:Edit|MultiEdit|Write)$/.test(name) || typeof input.file_path !== 'string') return false;
  const path = fromNative(realpathSync.native(resolve(fromNative(cwd), fromNative(input.file_path))));
  const stats = statSync(path);
  if (contents.includes(path) || !stats.isFile() || stats.size > LARGEST_FILE) return false;
  const text = readFileSync(path, 'utf8');
  const edits: unknown[] = Array.isArray(input.edits) ? input.edits : [input];
  if (name !== 'Write') return edits.every((edit) => leavesNames(words, edit, text));
  const mayBeSought =
    FOUND_BY_NAME.test(path) ||
    fileNames.includes(nameOf(path)) ||
    places.includes(path) ||
    (isDocumentPath(path) && places.includes(parentOf(path)));
  // What an overwritten source held is not known here.
  return !mayBeSought && (words.length === 0 || isDocumentPath(path) || (wasCreated(call) && !holdsAny(words, text)));
}

export function areHarmless(calls: readonly ToolCall[], cwd: string, dependencies: Dependencies): boolean {
  try {
    return calls.every((call) => onlyReads(call) || isHarmlessEdit(call, cwd, dependencies));
  } catch {
    return false;
  }
}
