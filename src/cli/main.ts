import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { causeOf, codeOf } from '../util/errors.ts';
import { nearest } from '../util/nearest.ts';
import { commandName, readArguments } from './arguments.ts';
import { auditCommand } from './audit.ts';
import { budgetCommand } from './budget.ts';
import { ciCommand } from './ci.ts';
import type { Command } from './command.ts';
import { explainCommand } from './explain.ts';
import { commandHelp, generalHelp } from './help.ts';
import { claudeHookCommand } from './hook/command.ts';
import { initCommand } from './init.ts';
import { allowColor, print, tell } from './io.ts';
import { lspCommand } from './lsp.ts';
import { newCommand } from './new.ts';
import { reviewCommand } from './review/command.ts';
import { rulesCommand } from './rules.ts';
import { splitCommand } from './split.ts';
import { heedHeldSignals } from './write-file.ts';

const COMMANDS: Command[] = [
  auditCommand,
  reviewCommand,
  explainCommand,
  budgetCommand,
  splitCommand,
  newCommand,
  rulesCommand,
  initCommand,
  lspCommand,
  ciCommand,
  claudeHookCommand,
];

const commandNamed = (name: string | undefined) => COMMANDS.find((known) => commandName(known) === name);

/** What other linters call their commands. */
const OTHER_NAMES = new Map([
  ['lint', 'audit'],
  ['check', 'audit'],
  ['validate', 'audit'],
  ['run', 'audit'],
  ['version', '--version'],
]);

function commandMeantBy(word: string): string | undefined {
  const isSwitch = auditCommand.flags.some(([syntax]) => syntax === `--${word}`);
  // Two edits turn almost any short word into another, such as `fix` into `ci`.
  const misspelt = nearest(word, COMMANDS.map(commandName), word.length > 4 ? 2 : 1);
  return OTHER_NAMES.get(word) ?? (isSwitch ? `audit --${word}` : misspelt);
}

function chooseCommand(args: readonly string[]): { command: Command; rest: string[] } {
  const [first = ''] = args;
  const command = commandNamed(first);
  if (command) return { command, rest: args.slice(1) };
  const meant = /^[a-z]+$/.test(first) && !existsSync(first) && commandMeantBy(first);
  if (meant) throw new Error(`there is no command or folder "${first}"; did you mean ${meant}?`);
  return { command: auditCommand, rest: [...args] };
}

function answer(text: string): number {
  print(text);
  return 0;
}

async function dispatch(args: readonly string[]): Promise<number> {
  if (args[0] === '-v' || args[0] === '--version') return answer(`${version}\n`);
  if (args[0] === 'help' || args[0] === '-h' || args[0] === '--help') {
    const asked = commandNamed(args[1]);
    return answer(asked ? commandHelp(asked) : generalHelp(COMMANDS));
  }
  const { command, rest } = chooseCommand(args);
  const { positionals, flags } = readArguments(command, rest);
  allowColor(!flags.isSet('no-color'));
  if (flags.isSet('help')) return answer(commandHelp(command));
  const most = command.usage.includes('...') ? Infinity : command.usage.split(' ').length - 1;
  if (positionals.length > most) throw new Error(`too many arguments; the usage is: memlint ${command.usage}`);
  return command.run(positionals, flags);
}

export async function main(args: readonly string[]): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error) => {
    if (codeOf(error) === 'EPIPE') return;
    tell(`cannot write the report: ${causeOf(error)}`);
    process.exitCode = 2;
  });
  process.stderr.on('error', () => {});
  try {
    // Setting the code, unlike exiting, lets a long report drain into a pipe.
    process.exitCode = await dispatch(args);
  } catch (error) {
    if (process.env.MEMLINT_DEBUG) throw error;
    tell(causeOf(error));
    process.exitCode = 2;
  }
  await heedHeldSignals();
}
