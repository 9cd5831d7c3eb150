// Sorts the arguments of a command into flags and operands.
import type { NameKind, UsedName, Word } from '../ecosystem.ts';

/** Bounds the work on one very long command. */
const MOST_WORDS = 200;

export const wordsOf = (list: string): string[] => list.trim().split(/\s+/);

/** A tool's flags, as lists parted by spaces. Any other flag is taken to have no value. */
export interface FlagSyntax {
  /** Their value is the folder to run in. */
  folder?: string;
  /** Their value is a workspace to run in. */
  workspace?: string;
  /** The other flags that take a value. */
  valued?: string;
  allWorkspaces?: string;
  /** With one of these, a name need not exist, or may be defined in a place that is not looked at. */
  uncheckable?: string;
  /** Whether the words after these operands go to a task or a program, and so are no flags of the tool. */
  handsOnAfter?(operands: readonly Word[]): boolean;
}

export interface Arguments {
  /** The words that are no flag, no `NAME=value` and no number, such as the 4 of `-j 4`. */
  operands: Word[];
  folder: string | undefined;
  /** As `Call` has them. */
  workspaces: string[];
  /** The values of the workspace flags. */
  selectors: Word[];
  /** The values that were given to any flag of a list. */
  valuesOf(flags: string): Word[];
}

/** The part of a word that is `length` characters long and starts at `offset` of its text. */
export function partOf(word: Word, offset: number, length = word.text.length - offset): Word {
  const text = word.text.slice(offset, offset + length);
  // Quotes move the part to the right, and may also cut it in two.
  const at = word.written.indexOf(text, offset);
  return at < 0 ? { ...word, text } : { text, written: text, start: word.start + at, end: word.start + at + length };
}

/** The items of a word such as `dev,docs`. */
export const itemsOf = (word: Word): Word[] =>
  [...word.text.matchAll(/[^\s,]+/g)].map(({ 0: item, index }) => partOf(word, index, item.length));

/** Makes a tool's reader of arguments, which gives undefined if one of the flags is `uncheckable`. */
export function argumentReader(syntax: FlagSyntax): (words: readonly Word[]) => Arguments | undefined {
  const { folder = '', workspace = '', valued = '', allWorkspaces = '', uncheckable = '' } = syntax;
  const isIn = (list: string, flag: string) => ` ${list} `.replaceAll('\n', ' ').includes(` ${flag} `);
  const takesValue = (flag: string) => isIn(`${folder} ${workspace} ${valued}`, flag);
  const isKnown = (flag: string) => takesValue(flag) || isIn(`${allWorkspaces} ${uncheckable}`, flag);
  return (words) => {
    const operands: Word[] = [];
    const given: { flag: string; value: Word | undefined }[] = [];
    for (let at = 0; at < Math.min(words.length, MOST_WORDS) && words[at]?.text !== '--'; at += 1) {
      const word = words[at] as Word;
      const [name = '', attached] = word.text.split('=');
      if (!name.startsWith('-')) {
        if (attached === undefined && !/^\d+$/.test(name)) operands.push(word);
        continue;
      }
      if (syntax.handsOnAfter?.(operands)) break;
      // A short flag may be joined to its value, as in `-Cdocs`.
      const flag = !isKnown(name) && isKnown(name.slice(0, 2)) ? name.slice(0, 2) : name;
      if (isIn(`${uncheckable} --help --version`, flag)) return undefined;
      const joined = flag === word.text ? undefined : partOf(word, flag.length + (flag === name ? 1 : 0));
      given.push({ flag, value: takesValue(flag) ? (joined ?? words[++at]) : undefined });
    }
    const valuesOf = (flags: string) => given.flatMap(({ flag, value }) => (value && isIn(flags, flag) ? value : []));
    const selectors = valuesOf(workspace);
    const isForAll = selectors.length === 0 && given.some(({ flag }) => isIn(allWorkspaces, flag));
    const workspaces = isForAll ? ['*'] : selectors.map(({ text }) => text);
    return { operands, folder: valuesOf(folder).at(-1)?.text, workspaces, selectors, valuesOf };
  };
}

const NAME = /^(?:@[\w.-]+\/)?[A-Za-z_][\w:.-]{0,200}\w$|^[a-z]$/;

/** Those of `words` that can be a name. */
export const namesOf = (kind: NameKind, words: readonly (Word | undefined)[]): UsedName[] =>
  words.flatMap((word) => (word && NAME.test(word.text) ? { ...word, kind } : []));

/** In a fence without a language, "make" or "task" may start a sentence or a diagram. */
export const isSentence = (operands: readonly Word[]): boolean =>
  operands.length > 3 || operands.some(({ text }) => !/^[ -~]+$/.test(text) || text === '->');
