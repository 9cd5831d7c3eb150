// For package managers that also run the scripts of a JSON manifest.

import type { State } from '../../repository/state.ts';
import type { Call, Definitions, NameKind, Word } from '../ecosystem.ts';
import { type Arguments, namesOf, wordsOf } from './command-line.ts';
import { readJson, stringsIn, tableAt } from './data.ts';
import { UNREADABLE } from './definitions.ts';

/** People who write one of these mean the tool's own command, even beside a script of its name. Some run that script. */
const EVERYDAY_COMMANDS = new Set(
  wordsOf('add audit exec i install link list ls outdated pack publish remove uninstall update upgrade version why'),
);

/** Names that scripts have by custom, and that the binary of a dependency is unlikely to have. */
export const SCRIPT_LIKE =
  /^(?:dev|start|build|test|lint|format|type-?check|check|e2e|coverage|preview|watch|generate|migrate|seed|release)(?:$|:|-(?!staged))/;

export const isRunCommand = (word: Word | undefined): boolean => word?.text === 'run' || word?.text === 'run-script';

interface ScriptSyntax {
  builtIns: ReadonlySet<string>;
  /** What `run NAME` looks for. */
  afterRun: NameKind;
  /** What a bare `NAME` that is no built-in looks for. */
  bare: NameKind;
}

export function scriptCall({ operands, folder, workspaces }: Arguments, syntax: ScriptSyntax): Call {
  const [first, second] = operands;
  const place = { folder, workspaces };
  if (isRunCommand(first)) return { ...place, names: namesOf(syntax.afterRun, [second]) };
  if (!first || !syntax.builtIns.has(first.text)) return { ...place, names: namesOf(syntax.bare, [first]) };
  // With an argument, as in `pnpm deploy out`, the built-in is probably meant.
  const mayMeanScript = !second && !EVERYDAY_COMMANDS.has(first.text);
  return { ...place, names: [], builtIn: mayMeanScript ? { ...first, kind: syntax.afterRun } : undefined };
}

/** The `scripts` of a manifest. `more` tells what else the tool accepts. */
export function readScripts(
  files: State,
  manifest: string,
  more: (scripts: Map<string, string>) => Omit<Definitions, 'listed'> = () => ({}),
): Definitions {
  const data = readJson(files, manifest);
  if (!data) return UNREADABLE;
  const scripts = Object.entries(tableAt(data, 'scripts'));
  const listed = new Map(scripts.map(([name, body]) => [name, stringsIn(body).join(' && ')]));
  return { listed, ...more(listed) };
}

/** Whether a script of any manifest of this name runs `command`, which shows that the project uses the built-in. */
export const isRunByScript = (files: State, manifestName: string, command: string): boolean =>
  files
    .named(manifestName)
    .some((path) => [...readScripts(files, path).listed.values()].some((body) => `${body} `.includes(`${command} `)));

export function packageName(files: State, manifest: string): string | undefined {
  const name = readJson(files, manifest)?.name;
  return typeof name === 'string' ? name : undefined;
}
