// Finds what a command takes for granted.
import type { Word } from '../../ecosystems/ecosystem.ts';
import { type Invocation, readInvocation } from '../../ecosystems/invocations.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { type Claim, claimAt } from '../claim.ts';
import type { ShellCommand } from './shell.ts';

/** "The project installs its dependencies with this tool." */
export interface ManagerClaim extends Claim {
  kind: 'command';
  invocation: Invocation;
  followsCd: boolean;
}

/** "The project defines this task." */
export interface TaskClaim extends Claim {
  kind: 'command';
  invocation: Invocation;
  task: Word;
  workingFolder: WorkingFolder;
}

interface WorkingFolder {
  /** The folders that the sentence, each `cd` and a flag change to, in that order. */
  steps: string[];
  /** False for a `cd` on an earlier line of a fence, which may belong to another command. */
  isCertain: boolean;
}

/** After a program whose name is an English word, these show a sentence, as in "make sure". */
const SENTENCE_WORD =
  /^(?:sure|the|an?|it|this|that|to|and|or|is|of|for|in|use|changes|targets?|scripts?|commands?|name)$/;
/** "From `web`, run `…" */
const FOLDER_IN_SENTENCE = /\b(?:[Ff]rom|[Ii]n|[Ii]nside) `([\w./-]+)`,? run `$/;

function workingFolderOf(file: MemoryFile, { words, folders }: ShellCommand, { folder }: Invocation): WorkingFolder {
  const { source } = file.document;
  const start = words[0]?.start ?? 0;
  const before = source.text.slice(Math.max(source.lineSpan(source.lineOf(start)).start, start - 300), start);
  const inSentence = FOLDER_IN_SENTENCE.exec(before)?.[1];
  return {
    steps: [inSentence ?? [], folders, folder ?? []].flat(),
    isCertain: inSentence !== undefined || folder !== undefined || /\bcd .*&&/.test(before),
  };
}

/** Each claim's span starts at the program. */
export function extractFromCommand(
  file: MemoryFile,
  command: ShellCommand,
): { manager?: ManagerClaim; tasks: TaskClaim[] } {
  const invocation = readInvocation(command);
  if (!invocation || invocation.tasks.some(({ text }) => SENTENCE_WORD.test(text))) return { tasks: [] };
  const [program, firstArgument] = command.words;
  const claimUpTo = (last: Word | undefined) => ({
    ...claimAt('command', file, { start: program?.start ?? 0, end: last?.end ?? 0 }),
    invocation,
  });
  return {
    manager: invocation.requiresThisManager
      ? { ...claimUpTo(invocation.tasks[0] ?? firstArgument), followsCd: command.folders.length > 0 }
      : undefined,
    tasks: invocation.tasks.map((task) => ({
      ...claimUpTo(task),
      task,
      workingFolder: workingFolderOf(file, command, invocation),
    })),
  };
}
