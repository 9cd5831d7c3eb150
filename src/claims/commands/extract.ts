// Finds what a command takes for granted.
import type { NameKind, UsedName, Word } from '../../ecosystems/ecosystem.ts';
import { type Invocation, readInvocation } from '../../ecosystems/invocations.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { spanHolding } from '../../util/spans.ts';
import { type Claim, claimAt } from '../claim.ts';
import type { ShellCommand } from './shell.ts';

/** "The project installs its dependencies with this tool." */
export interface ManagerClaim extends Claim {
  kind: 'command';
  invocation: Invocation;
  /** The folder that the memory file is about. */
  home: string;
  followsCd: boolean;
}

/** "The project has a manifest for this command." */
export interface ManifestClaim extends Claim {
  kind: 'command';
  invocation: Invocation;
  nameKind: NameKind;
  /** The folder that the memory file is about. */
  home: string;
  workingFolder: WorkingFolder;
}

/** "The project defines this script, target, package or other name." */
export interface NameClaim extends ManifestClaim {
  name: Word;
}

export interface CommandClaims {
  manager?: ManagerClaim;
  manifest?: ManifestClaim;
  /** "This runs the project's task, if it has one of this name", although the tool has such a command itself. */
  builtIn?: NameClaim;
  names: NameClaim[];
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
/** Bounds the work on one very long command. */
const MOST_NAMES = 30;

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
export function extractFromCommand(file: MemoryFile, home: string, command: ShellCommand): CommandClaims {
  const invocation = readInvocation(command);
  const tasks = invocation?.names.filter(({ kind }) => kind.family === 'task') ?? [];
  if (!invocation || tasks.some(({ text }) => SENTENCE_WORD.test(text))) return { names: [] };
  const { names, builtIn, requiresManifest, requiresThisManager } = invocation;
  const [program, firstArgument] = command.words;
  const workingFolder = workingFolderOf(file, command, invocation);
  const claimUpTo = (last: Word | undefined) => {
    // A name may be only a part of its word, like the extra in `.[dev]`.
    const { end = 0 } = (last && spanHolding(command.words, last.start)) ?? {};
    return { ...claimAt('command', file, { start: program?.start ?? 0, end }), invocation, home, workingFolder };
  };
  const claimOn = (name: UsedName): NameClaim => ({ ...claimUpTo(name), name, nameKind: name.kind });
  return {
    manager: requiresThisManager
      ? { ...claimUpTo(tasks[0] ?? firstArgument), followsCd: command.folders.length > 0 }
      : undefined,
    manifest:
      requiresManifest && names.length === 0 ? { ...claimUpTo(firstArgument), nameKind: requiresManifest } : undefined,
    builtIn: builtIn && claimOn(builtIn),
    names: names.slice(0, MOST_NAMES).map(claimOn),
  };
}
