// Sorts the arguments of a command into flags and operands.
import { once } from '../../util/collections.ts';
import type { NameKind, UsedName, Word } from '../ecosystem.ts';

/** Bounds the work on one very long command. */
const MOST_WORDS = 200;

export const wordsOf = (list: string): string[] => list.match(/\S+/g) ?? [];

/** A tool's flags, as lists parted by spaces. No list need be whole: the word after any other flag is uncertain. */
export interface FlagSyntax {
  /** Their value is the folder to run in. */
  folder?: string;
  /** Their value is a workspace to run in. */
  workspace?: string;
  /** The other flags that take a value. */
  valued?: string;
  allWorkspaces?: string;
  rootWorkspace?: string;
  /** The other flags that take no value. So does any that starts with `--no-` and is in no list. */
  switches?: string;
  /** With one of these, a name need not exist, or may be defined in a place that is not looked at. */
  uncheckable?: string;
  /** Whether the words after these operands go to a task or a program, and so are no flags of the tool. */
  handsOnAfter?(operands: readonly Word[]): boolean;
}

type Role = Exclude<keyof FlagSyntax, 'handsOnAfter'>;

const WITH_VALUE: readonly Role[] = ['folder', 'workspace', 'valued'];
const ROLES: readonly Role[] = [...WITH_VALUE, 'allWorkspaces', 'rootWorkspace', 'switches', 'uncheckable'];

export const ROOT_WORKSPACE = '//';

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

interface Flag {
  name: string;
  role: Role | undefined;
  value?: Word | undefined;
}

/** The part of a word that is `length` characters long and starts at `offset` of its text. */
export function partOf(word: Word, offset: number, length = word.text.length - offset): Word {
  const text = word.text.slice(offset, offset + length);
  // Quotes move the part to the right, and may also cut it in two.
  const at = word.written.indexOf(text, offset);
  if (at < 0) return { ...word, text };
  return { ...word, text, written: text, start: word.start + at, end: word.start + at + length };
}

/** The items of a word such as `dev,docs`. */
export const itemsOf = (word: Word): Word[] =>
  [...word.text.matchAll(/[^\s,]+/g)].map(({ 0: item, index }) => partOf(word, index, item.length));

const takesValue = (role: Role | undefined) => role !== undefined && WITH_VALUE.includes(role);

/** The flags in one word: `--dir=docs`, or a cluster such as `-sCdocs`, which a flag with a value ends. */
function flagsIn(word: Word, roles: ReadonlyMap<string, Role>): Flag[] {
  const { text } = word;
  const flagUpTo = (name: string, end: number): Flag => ({
    name,
    role: roles.get(name) ?? (name.startsWith('--no-') ? 'switches' : undefined),
    value: end < text.length ? partOf(word, text[end] === '=' ? end + 1 : end) : undefined,
  });
  const [whole = ''] = text.split('=');
  if (whole.startsWith('--') || roles.has(whole)) return [flagUpTo(whole, whole.length)];
  const flags: Flag[] = [];
  for (const letter of /^-([A-Za-z]{0,20})/.exec(text)?.[1] ?? '') {
    const flag = flagUpTo(`-${letter}`, flags.length + 2);
    // The letters after an unknown one may be its value, or more flags.
    if (!flag.role) return [...flags, { name: flag.name, role: undefined }];
    flags.push(flag);
    if (takesValue(flag.role)) break;
  }
  return flags;
}

function argumentsOf(operands: Word[], flags: readonly Flag[]): Arguments {
  const valuesWhere = (fits: (flag: Flag) => boolean) => flags.filter(fits).flatMap(({ value }) => value ?? []);
  const has = (wanted: Role) => flags.some(({ role }) => role === wanted);
  const selectors = valuesWhere(({ role }) => role === 'workspace');
  const selected = [...selectors.map(({ text }) => text), ...(has('rootWorkspace') ? [ROOT_WORKSPACE] : [])];
  return {
    operands,
    folder: valuesWhere(({ role }) => role === 'folder').at(-1)?.text,
    workspaces: selected.length === 0 && has('allWorkspaces') ? ['*'] : selected,
    selectors,
    valuesOf: (names) => valuesWhere(({ name }) => wordsOf(names).includes(name)),
  };
}

/** Makes a tool's reader of arguments, which gives undefined if one of the flags is `uncheckable`. */
export function argumentReader(syntax: FlagSyntax): (words: readonly Word[]) => Arguments | undefined {
  const roles = once(
    () =>
      new Map<string, Role>([
        ...wordsOf('-h --help --version').map((name) => [name, 'uncheckable'] as const),
        ...ROLES.flatMap((role) => wordsOf(syntax[role] ?? '').map((name) => [name, role] as const)),
      ]),
  );
  return (words) => {
    const operands: Word[] = [];
    const flags: Flag[] = [];
    let valueMayBeAt = -1;
    for (let at = 0; at < Math.min(words.length, MOST_WORDS) && words[at]?.text !== '--'; at += 1) {
      const word = words[at] as Word;
      if (!word.text.startsWith('-')) {
        if (!/=|^\d+$/.test(word.text)) operands.push(at === valueMayBeAt ? { ...word, isUncertain: true } : word);
        continue;
      }
      if (syntax.handsOnAfter?.(operands)) break;
      const own = flagsIn(word, roles());
      if (own.some(({ role }) => role === 'uncheckable')) return undefined;
      const last = own.at(-1);
      if (last && !last.value && takesValue(last.role)) last.value = words[++at];
      else if (last && !last.value && !last.role) valueMayBeAt = at + 1;
      flags.push(...own);
    }
    return argumentsOf(operands, flags);
  };
}

const NAME = /^(?:@[\w.-]+\/)?[A-Za-z_][\w:.-]{0,200}\w$|^[a-z]$/;

/** Those of `words` that can be a name. */
export const namesOf = (kind: NameKind, words: readonly (Word | undefined)[]): UsedName[] =>
  words.flatMap((word) => (word && NAME.test(word.text) ? { ...word, kind } : []));

/** In a fence without a language, "make" or "task" may start a sentence or a diagram. */
export const isSentence = (operands: readonly Word[]): boolean =>
  operands.length > 3 || operands.some(({ text }) => !/^[ -~]+$/.test(text) || text === '->');
