// Sorts the arguments of a command into flags and operands.
import type { Call, Word } from '../ecosystem.ts';

export const wordsOf = (list: string): string[] => list.split(/\s+/);

export interface FlagSyntax {
  /** Where the tool reads flags itself. With `before-task`, it hands the later ones on to the task. */
  position: 'anywhere' | 'before-task';
  /** Their value is the folder to run in. */
  folder: readonly string[];
  /** Their value is the workspace to run in. */
  workspace: readonly string[];
  allWorkspaces: readonly string[];
  /** With one of these, the task need not exist, or may be defined in a place that is not looked at. */
  uncheckable: readonly string[];
}

/** Spellings that are accepted for every tool. A tool overrides those that it reads differently. */
export const COMMON_FLAGS: FlagSyntax = {
  position: 'before-task',
  folder: wordsOf('-C --dir --directory --prefix --cwd --working-dir -d'),
  workspace: wordsOf('--filter -F --workspace'),
  allWorkspaces: wordsOf('-r --recursive --workspaces -ws -w --workspace-root'),
  uncheckable: wordsOf('-f --file --if-present -g --global -I --include-dir --set'),
};

export interface Arguments extends Pick<Call, 'folder' | 'workspace'> {
  /** The words that are no flag, no `NAME=value` and no number, such as the 4 of `-j 4`. */
  operands: Word[];
}

/** `--`, or a redirection. */
const END_OF_ARGUMENTS = /^(?:--|\d?[<>].*)$/;
/** A flag after one of these still comes before the task. */
const SUBCOMMAND = /^(?:run|install|add)$/;
const TASK_NAME = /^[A-Za-z_][\w:.-]*\w$|^[a-z]$/;

/** Undefined if one of the flags is `uncheckable`. */
export function readArguments(args: readonly Word[], flags: FlagSyntax): Arguments | undefined {
  const read: Arguments = { operands: [] };
  for (let at = 0; at < args.length && !END_OF_ARGUMENTS.test(args[at]?.text ?? ''); at += 1) {
    const word = args[at] as Word;
    const [flag = '', attached] = word.text.split('=');
    if (!flag.startsWith('-')) {
      if (attached === undefined && !/^\d+$/.test(flag)) read.operands.push(word);
    } else if (flags.position === 'before-task' && !read.operands.every(({ text }) => SUBCOMMAND.test(text))) break;
    else if (flags.uncheckable.includes(flag)) return undefined;
    else if (flags.folder.includes(flag)) read.folder = attached ?? args[++at]?.text;
    else if (flags.workspace.includes(flag)) read.workspace = attached ?? args[++at]?.text;
    else if (flags.allWorkspaces.includes(flag)) read.workspace = '*';
    else if (/^-C./.test(flag)) read.folder = flag.slice(2);
  }
  return read;
}

/** A call of those `words` that can be the name of a task. */
export const callOf = ({ folder, workspace }: Arguments, words: readonly (Word | undefined)[]): Call => ({
  folder,
  workspace,
  tasks: words.filter((word): word is Word => TASK_NAME.test(word?.text ?? '')),
});
