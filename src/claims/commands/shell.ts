// The commands that a text tells its reader to run. They are only ever read.
import type { Word } from '../../ecosystems/ecosystem.ts';
import { mayCallRunner } from '../../ecosystems/invocations.ts';
import type { Block } from '../../markdown/blocks.ts';
import type { Document } from '../../markdown/document.ts';

export interface ShellCommand {
  /** The program, then its arguments. */
  words: Word[];
  /** The arguments of each `cd` before it, in its line or fence. */
  folders: string[];
}

const SHELLS = new Set(['', 'sh', 'bash', 'zsh', 'fish', 'shell', 'console', 'terminal', 'powershell', 'pwsh']);
/** A comment, an operator or a word. */
const TOKEN = /#[^\n]*|&&|\|\||[;|&\n()]|(?:"[^"\n]*"|'[^'\n]*'|[^\s;|&()])+/g;
/** What may stand before the program: a prompt, a variable, or a program that only starts another. */
const PREFIX = /^(?:[$>%]|\w+=.*|sudo|time|env|corepack)$/;

export const isShellBlock = ({ kind, language }: Block): boolean => kind === 'code' && SHELLS.has(language);

function parseShell(script: string, offset: number): ShellCommand[] {
  const commands: ShellCommand[] = [];
  // A `cd` inside parentheses ends with them.
  const outerFolders: string[][] = [];
  let folders: string[] = [];
  let words: Word[] = [];
  const endCommand = () => {
    const first = words.findIndex(({ text }) => !PREFIX.test(text));
    const own = first < 0 ? [] : words.slice(first);
    if (own[0]?.text === 'cd' || own[0]?.text === 'pushd') folders = [...folders.slice(-20), own[1]?.text ?? '~'];
    else if (own.length > 0) commands.push({ words: own, folders });
    words = [];
  };
  for (const { 0: token, index } of script.replaceAll('\\\n', '  ').matchAll(TOKEN)) {
    if (token.startsWith('#')) continue;
    if (!/^[;|&\n()]+$/.test(token)) {
      words.push({ text: token.replace(/["']/g, ''), start: offset + index, end: offset + index + token.length });
      continue;
    }
    endCommand();
    if (token === '(') outerFolders.push(folders);
    if (token === ')') folders = outerFolders.pop() ?? folders;
  }
  endCommand();
  return commands;
}

/** The commands in code spans and shell fences that may call a task runner. */
export function commandsOf({ source, blocks, codeSpans }: Document): ShellCommand[] {
  const fences = blocks.filter((block) => isShellBlock(block) && mayCallRunner(block.text));
  return [...codeSpans.map(({ content }) => content), ...fences].flatMap((span) => {
    const script = source.slice(span);
    // A line break in a code span is only wrapping.
    const isFence = 'kind' in span;
    return mayCallRunner(script) ? parseShell(isFence ? script : script.replaceAll('\n', ' '), span.start) : [];
  });
}
