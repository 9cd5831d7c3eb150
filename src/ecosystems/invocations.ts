// What a call of a task runner asks for.
import type { ShellCommand, Word } from '../claims/commands.ts';

export type Runner = 'npm' | 'pnpm' | 'yarn' | 'bun' | 'composer' | 'make' | 'just';

export interface Invocation {
  runner: Runner;
  /** The scripts, targets or recipes that must be defined. */
  tasks: Word[];
  /** The runner would also accept the binary of a dependency in place of a script. */
  mayBeBinary: boolean;
  /** A folder given by a flag. */
  folder?: string;
  /** A workspace given by a flag. */
  workspace?: string;
  /** It installs the project's dependencies. */
  isInstall: boolean;
}

const words = (list: string) => new Set(list.split(/\s+/));

const SHARED_BUILT_INS = `add audit bin cache config create dedupe dlx exec help i info init install link list login logout ls
  outdated pack patch patch-commit publish rebuild remove rm uninstall unlink up update upgrade version view whoami why`;

const BUILT_INS: Record<string, Set<string> | undefined> = {
  pnpm: words(
    `${SHARED_BUILT_INS} approve-builds ci clean deploy doctor env fetch import licenses prune root self-update server setup store`,
  ),
  yarn: words(
    `${SHARED_BUILT_INS} check constraints explain global import licenses node npm plugin search set stage unplug workspaces`,
  ),
  bun: words(`${SHARED_BUILT_INS} build ci pm repl test x`),
  composer:
    words(`${SHARED_BUILT_INS} about archive browse bump check-platform-reqs clear-cache create-project depends diagnose
    dump-autoload dumpautoload fund global licenses prohibits reinstall require search self-update show status suggests validate`),
};

const FOLDER_FLAGS = words('-C --dir --directory --prefix --cwd --working-dir -d');
const WORKSPACE_FLAGS = words('--filter -F --workspace');
/** With these, the task may be defined in a place that is not looked at. */
const OPAQUE_FLAGS = words('-f --file --makefile --justfile --if-present -g --global -I --include-dir --set');
const NAME = /^[A-Za-z_][\w:.-]*\w$|^[a-z]$/;

export function readInvocation({ words: [program, ...args] }: ShellCommand): Invocation | undefined {
  const runner = /^(?:npm|pnpm|yarn|bun|composer|make|just)$/.exec(program?.text ?? '')?.[0] as Runner | undefined;
  if (!runner) return undefined;
  const call: Invocation = { runner, tasks: [], mayBeBinary: false, isInstall: false };
  const positional: Word[] = [];
  for (let at = 0; at < args.length && !/^(?:--|\d?[<>].*)$/.test(args[at]?.text ?? ''); at += 1) {
    const word = args[at] as Word;
    const [flag = '', attached] = word.text.split('=');
    // npm and make read their own flags anywhere; the others pass on what follows the task.
    const isOwnFlag =
      runner === 'npm' || runner === 'make' || positional.every(({ text }) => /^(run|install|add)$/.test(text));
    if (!flag.startsWith('-')) {
      if (attached === undefined && !/^\d+$/.test(flag)) positional.push(word);
    } else if (!isOwnFlag) break;
    else if (OPAQUE_FLAGS.has(flag)) return undefined;
    else if (FOLDER_FLAGS.has(flag)) call.folder = attached ?? args[++at]?.text;
    else if (WORKSPACE_FLAGS.has(flag) || (flag === '-w' && runner === 'npm'))
      call.workspace = attached ?? args[++at]?.text;
    else if (/^(?:-r|--recursive|--workspaces|-ws|-w|--workspace-root)$/.test(flag) && runner !== 'make')
      call.workspace = '*';
    else if (/^-C./.test(flag)) call.folder = flag.slice(2);
  }
  if (runner === 'yarn' && positional[0]?.text === 'workspace') call.workspace = positional.splice(0, 2)[1]?.text;
  const [first, second] = positional;
  const named = (...tasks: (Word | undefined)[]) => ({
    ...call,
    tasks: tasks.filter((task): task is Word => NAME.test(task?.text ?? '')),
  });
  // In a fence without a language, "make" may start a sentence or a diagram.
  if (runner === 'make')
    return positional.length <= 3 && positional.every(({ text }) => /^[ -~]+$/.test(text) && text !== '->')
      ? named(...positional)
      : call;
  if (runner === 'just') return named(first);
  call.isInstall = /^(?:i|install|ci)$/.test(first?.text ?? '') ? !second : first?.text === 'add' && runner !== 'npm';
  if (first?.text === 'run' || first?.text === 'run-script')
    return { ...named(second), mayBeBinary: runner === 'yarn' || runner === 'bun' };
  if (runner === 'npm') return first?.text === 'test' ? named(first) : call;
  return BUILT_INS[runner]?.has(first?.text ?? '') ? call : { ...named(first), mayBeBinary: true };
}
