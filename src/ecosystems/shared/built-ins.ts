// A tool's own commands, and how they stand to the tasks that it also runs by a bare name.
import type { Call, NameKind, Word } from '../ecosystem.ts';
import { type Arguments, namesOf, wordsOf } from './command-line.ts';
import { liesWithin, npmRange, type Range } from './ranges.ts';

/** Lists parted by spaces. They are never whole, since releases and plugins add commands. */
interface BuiltInLists {
  /** These win over a task of their name. */
  winning: string;
  /** These win in a range of releases. In the others, the task runs. */
  winningIn?: Readonly<Record<string, string>>;
  /** These run only if there is no task of their name. */
  yielding?: string;
  /** More of this tool's commands that are meant as written, even beside a task of their name. */
  everyday?: string;
}

export interface BuiltIns {
  has(name: string): boolean;
  isEveryday(name: string): boolean;
  /** Whether it wins in each of the releases. Without any, whether it always does. */
  wins(name: string, releases?: Range): boolean;
}

/** People who write one of these mean the tool's own command, even beside a script of its name. Some run that script. */
const EVERYDAY =
  'add audit exec i install link list ls outdated pack publish remove uninstall update upgrade version why';

export function builtInsOf({ winning, winningIn = {}, yielding = '', everyday = '' }: BuiltInLists): BuiltIns {
  const always = new Set(wordsOf(winning));
  const rangeOf = new Map(
    Object.entries(winningIn).flatMap(([range, names]) => wordsOf(names).map((name) => [name, range] as const)),
  );
  const all = new Set([...always, ...rangeOf.keys(), ...wordsOf(yielding)]);
  const meant = new Set(wordsOf(`${EVERYDAY} ${everyday}`));
  return {
    has: (name) => all.has(name),
    isEveryday: (name) => all.has(name) && meant.has(name),
    wins(name, releases) {
      const range = rangeOf.get(name);
      return always.has(name) || (!!releases && !!range && liesWithin(releases, npmRange(range) ?? []));
    },
  };
}

export const isRunCommand = (word: Word | undefined): boolean => word?.text === 'run' || word?.text === 'run-script';

export interface TaskSyntax {
  builtIns: BuiltIns;
  /** What `run NAME` looks for. */
  afterRun: NameKind;
  /** What a bare `NAME` looks for. */
  bare: NameKind;
  /** The commands that stand for `run` and a name, as `t` does for `run test`. */
  shortcuts?: ReadonlyMap<string, string>;
  /** No task but those of the shortcuts runs by its bare name. */
  needsRun?: boolean;
}

/** Reads `TOOL run NAME` and `TOOL NAME`. */
export function taskCall({ operands, folder, workspaces }: Arguments, syntax: TaskSyntax): Call {
  const { builtIns, afterRun, bare, shortcuts, needsRun } = syntax;
  const [first, second] = operands;
  const place = { folder, workspaces };
  if (!first) return { ...place, names: [] };
  if (isRunCommand(first)) return { ...place, names: namesOf(afterRun, [second]) };
  const spell = (name: string) =>
    shortcuts?.get(name) !== name && (needsRun || builtIns.has(name)) ? `run ${name}` : name;
  const called = (kind: NameKind, text: string) =>
    namesOf(kind, [{ ...first, text }]).map((name) => ({ ...name, spell }));
  const shortcut = shortcuts?.get(first.text);
  if (shortcut) return { ...place, names: called(afterRun, shortcut) };
  const isBuiltIn = builtIns.has(first.text);
  // With an argument, as in `pnpm deploy out`, the built-in is probably meant.
  if (isBuiltIn && (second || builtIns.isEveryday(first.text))) return { ...place, names: [] };
  return {
    ...place,
    names: builtIns.wins(first.text) ? [] : called(bare, first.text),
    withoutRun: (isBuiltIn || needsRun) && !first.isUncertain ? { ...first, kind: afterRun, isBuiltIn } : undefined,
  };
}
