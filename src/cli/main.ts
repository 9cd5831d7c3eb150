import { existsSync } from 'node:fs';
import { cac } from 'cac';
import { version } from '../../package.json';
import { causeOf, codeOf } from '../util/errors.ts';
import { nearest } from '../util/nearest.ts';
import { auditCommand } from './audit.ts';
import { budgetCommand } from './budget.ts';
import { ciCommand } from './ci.ts';
import type { Command } from './command.ts';
import { explainCommand } from './explain.ts';
import { Flags, guardNumbers, unguard } from './flags.ts';
import { initCommand } from './init.ts';
import { print, tell } from './io.ts';
import { newCommand } from './new.ts';
import { rulesCommand } from './rules.ts';
import { splitCommand } from './split.ts';

const COMMANDS: Command[] = [
  auditCommand,
  explainCommand,
  budgetCommand,
  splitCommand,
  newCommand,
  rulesCommand,
  initCommand,
  ciCommand,
];

const nameOf = ({ usage }: Command) => usage.split(' ', 1)[0] ?? '';
const flagsOf = ({ flags }: Command) => flags.map(([syntax]) => syntax.split(' ', 1)[0] ?? '');

function chooseCommand(args: readonly string[]): { command: Command; rest: string[] } {
  const [first = ''] = args;
  const command = COMMANDS.find((known) => nameOf(known) === first);
  if (command) return { command, rest: args.slice(1) };
  const meant = /^[a-z]+$/.test(first) && !existsSync(first) && nearest(first, COMMANDS.map(nameOf), 2);
  if (meant) throw new Error(`there is no command or folder "${first}"; did you mean ${meant}?`);
  return { command: auditCommand, rest: [...args] };
}

async function dispatch(args: readonly string[]): Promise<number> {
  const cli = cac('memlint');
  for (const { usage, description, flags } of COMMANDS) {
    const entry = cli.command(usage, description);
    for (const [syntax, help] of flags) entry.option(syntax, help);
  }
  cli.option('-v, --version', 'Show the version').help();
  if (args[0] === '-v' || args[0] === '--version') {
    print(`${version}\n`);
    return 0;
  }
  if (args[0] === 'help' || args[0] === '-h' || args[0] === '--help') {
    cli.parse(['', '', ...args.slice(1, 2), '--help'], { run: false });
    return 0;
  }

  const { command, rest } = chooseCommand(args);
  const known = [...flagsOf(command), '--help', '-h'];
  const end = rest.includes('--') ? rest.indexOf('--') : rest.length;
  const unknown = rest
    .slice(0, end)
    .map((arg) => arg.split('=', 1)[0] ?? '')
    .find((arg) => /^-\D/.test(arg) && !known.includes(arg));
  if (unknown) {
    const meant = nearest(unknown, known, 3);
    throw new Error(
      `${nameOf(command)} has no flag ${unknown}; ${meant ? `did you mean ${meant}?` : `see memlint ${nameOf(command)} --help`}`,
    );
  }
  // cac would take the word after a switch of two words, such as --dry-run, for its value.
  const switches = command.flags.map(([syntax]) => syntax).filter((syntax) => !syntax.includes(' '));
  const words = rest.slice(0, end);
  const ordered = [
    ...words.filter((word) => !switches.includes(word)),
    ...new Set(words.filter((word) => switches.includes(word))),
  ];
  const parsed = cli.parse(['', '', nameOf(command), ...guardNumbers(ordered)], { run: false });
  if (parsed.options.help) return 0;
  const positional = [...parsed.args.map(unguard), ...rest.slice(end + 1)];
  const most = command.usage.includes('...') ? Infinity : command.usage.split(' ').length - 1;
  if (positional.length > most) throw new Error(`too many arguments; the usage is: memlint ${command.usage}`);
  return command.run(positional, new Flags(parsed.options));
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
}
