// The commands of a document that call a tool which memlint knows, and where they run.
import type { Word } from '../../ecosystems/ecosystem.ts';
import { type Invocation, readInvocation } from '../../ecosystems/invocations.ts';
import { remember } from '../../util/collections.ts';
import { spanHolding } from '../../util/spans.ts';
import { escapeRegExp } from '../../util/words.ts';
import type { ClaimDocument } from '../document.ts';
import { type Claim, claimAt } from '../kind.ts';
import { commandsOf, type ShellCommand } from './shell.ts';

export interface Command extends ShellCommand {
  invocation: Invocation;
  /** The folder that its document is about. */
  home: string;
  /** The folders that the sentence, each `cd` and a flag change to, in that order. */
  steps: string[];
  /** False for a `cd` on an earlier line of a fence, which may belong to another command. */
  isFolderCertain: boolean;
}

export interface CommandClaim extends Claim {
  command: Command;
}

/** After a program whose name is an English word, these show a sentence, as in "make sure". */
const SENTENCE_WORD =
  /^(?:sure|the|an?|it|this|that|to|and|or|is|of|for|in|use|changes|targets?|scripts?|commands?|name)$/;
/** "From `web`, run `…" */
const FOLDER_IN_SENTENCE = /\b(?:[Ff]rom|[Ii]n|[Ii]nside) `([\w./-]+)`,? run `$/;

function read({ document: { source }, home }: ClaimDocument, shell: ShellCommand): Command[] {
  const invocation = readInvocation(shell);
  if (!invocation || invocation.names.some(({ kind, text }) => kind.family === 'task' && SENTENCE_WORD.test(text)))
    return [];
  const start = shell.words[0]?.start ?? 0;
  const before = source.text.slice(Math.max(source.lineSpan(source.lineOf(start)).start, start - 300), start);
  const inSentence = FOLDER_IN_SENTENCE.exec(before)?.[1];
  const steps = [inSentence ?? [], shell.folders, invocation.folder ?? []].flat();
  const isFolderCertain = inSentence !== undefined || invocation.folder !== undefined || /\bcd .*&&/.test(before);
  return [{ ...shell, invocation, home, steps, isFolderCertain }];
}

const known = new WeakMap<ClaimDocument, Command[]>();

export const commandsIn = (file: ClaimDocument): Command[] =>
  remember(known, file, () => commandsOf(file.document).flatMap((shell) => read(file, shell)));

/** The claim's span starts at the program, and ends with the word that holds `last`, as `.[dev]` holds an extra. */
export function claimUpTo(file: ClaimDocument, command: Command, last: Word | undefined): CommandClaim {
  const { words } = command;
  const [start, end] = [words[0]?.start ?? 0, ((last && spanHolding(words, last.start)) ?? words[0])?.end ?? 0];
  return { ...claimAt(file, { start, end }), command };
}

/** Finds a task's name or a program in a text. In `test:unit` or `test-all`, there is no `test`. */
export const mentionOfWords = (words: string): RegExp =>
  new RegExp(`(?<![\\w:-])${escapeRegExp(words)}(?![\\w-]|:\\w)`);
