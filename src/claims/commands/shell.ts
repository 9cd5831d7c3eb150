// The commands that a text tells its reader to run. They are only ever read.
import type { Word } from '../../ecosystems/ecosystem.ts';
import { mayCallRunner } from '../../ecosystems/invocations.ts';
import type { Block } from '../../markdown/blocks.ts';
import type { Document } from '../../markdown/document.ts';
import { stepsOf } from './shell-syntax.ts';

export interface ShellCommand {
  /** The program, then its arguments. */
  words: Word[];
  /** The arguments of each `cd` before it, in its line or fence. */
  folders: string[];
}

const SHELLS = new Set(['', 'sh', 'bash', 'zsh', 'fish', 'shell', 'console', 'terminal', 'powershell', 'pwsh']);
/** What may stand before the program: a variable, or a program that only starts another. */
const PREFIX = /^(?:\w+=.*|sudo|time|env|corepack|npx|bunx)$/s;
const FENCE_LINE = /^[ \t>]*(?:```|~~~).*/gm;
/** Indenting, the marks of a quotation, and a prompt. */
const MARGIN = /^[ \t>]*(?:[$%] )?/gm;
const PLACEHOLDER = /<(?![\s<])[^<>\n;&'"`]{0,60}[^\s<>;&'"`]>/g;
/** Bounds the folders that are kept for each command of a very long fence. */
const MOST_FOLDERS = 20;

export const isShellBlock = ({ kind, language }: Block): boolean => kind === 'code' && SHELLS.has(language);

/** Turns what only a document has into shell syntax of the same length, so that positions stay. */
const asScript = (text: string) =>
  text
    .replace(FENCE_LINE, (line) => ' '.repeat(line.length))
    .replace(/\\\r?\n[ \t>]*/g, (wrap) => ' '.repeat(wrap.length))
    .replaceAll('\r', '\n')
    // Line ends rather than spaces, since the word that closes a heredoc must start its line.
    .replace(MARGIN, (margin) => '\n'.repeat(margin.length))
    .replace(PLACEHOLDER, (placeholder) => '…'.repeat(placeholder.length));

/** `python -m pip` is `pip`. */
const withoutLauncher = (words: Word[]) =>
  /^python[\d.]*$/.test(words[0]?.text ?? '') && words[1]?.text === '-m' ? words.slice(2) : words;

function parseShell(text: string, offset: number): ShellCommand[] {
  const commands: ShellCommand[] = [];
  // A `cd` inside parentheses ends with them.
  const outerFolders: string[][] = [];
  let folders: string[] = [];
  for (const step of stepsOf(asScript(text), offset)) {
    if (step === '(') outerFolders.push(folders);
    else if (step === ')') folders = outerFolders.pop() ?? folders;
    else {
      const first = step.findIndex((word) => !PREFIX.test(word.text));
      const words = first < 0 ? [] : withoutLauncher(step.slice(first));
      if (words[0]?.text === 'cd' || words[0]?.text === 'pushd')
        folders = [...folders.slice(-MOST_FOLDERS), words[1]?.text ?? '~'];
      else if (words.length > 0) commands.push({ words, folders });
    }
  }
  return commands;
}

/** The commands in code spans and shell fences that may call a task runner. */
export function commandsOf({ source, blocks, codeSpans }: Document): ShellCommand[] {
  const fences = blocks.filter((block) => isShellBlock(block) && mayCallRunner(block.text));
  return [...codeSpans.map(({ content }) => content), ...fences].flatMap((span) => {
    const script = source.slice(span);
    // A line break in a code span is only wrapping.
    const isFence = 'kind' in span;
    return mayCallRunner(script) ? parseShell(isFence ? script : script.replace(/[\r\n]/g, ' '), span.start) : [];
  });
}
