// The commands that a text tells its reader to run. They are only ever read.
import type { Block } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import type { Span } from '../util/spans.ts';

export interface Word extends Span {
  text: string;
}

export interface ShellCommand {
  /** The program, then its arguments. */
  words: Word[];
  /** The arguments of each `cd` before it, in its line or fence. */
  folders: string[];
}

const SHELLS = new Set(['', 'sh', 'bash', 'zsh', 'fish', 'shell', 'console', 'terminal', 'powershell', 'pwsh']);
const RUNNERS = /\b(?:npm|pnpm|yarn|bun|composer|make|just) /;
const TOKEN = /#[^\n]*|&&|\|\||[;|&\n()]|(?:"[^"\n]*"|'[^'\n]*'|[^\s;|&()])+/g;

export const isShellBlock = ({ kind, language }: Block): boolean => kind === 'code' && SHELLS.has(language);

export function parseShell(script: string, offset = 0): ShellCommand[] {
  const commands: ShellCommand[] = [];
  const outer: string[][] = [];
  let folders: string[] = [];
  let words: Word[] = [];
  const finish = () => {
    const first = words.findIndex(({ text }) => !/^(?:[$>%]|\w+=.*|sudo|time|env|corepack)$/.test(text));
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
    finish();
    if (token === '(') outer.push(folders);
    if (token === ')') folders = outer.pop() ?? folders;
  }
  finish();
  return commands;
}

/** The commands in code spans and shell fences that may call a task runner. */
export function commandsOf({ source, blocks, codeSpans }: Document): ShellCommand[] {
  const fences = blocks.filter((block) => isShellBlock(block) && RUNNERS.test(block.text));
  return [...codeSpans.map(({ content }) => content), ...fences].flatMap((span) => {
    const script = source.slice(span);
    return RUNNERS.test(script) ? parseShell('kind' in span ? script : script.replaceAll('\n', ' '), span.start) : [];
  });
}
