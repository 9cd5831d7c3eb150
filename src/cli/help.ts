import { commandName } from './arguments.ts';
import type { Command, Flag } from './command.ts';

const HELP_FLAG: Flag = ['-h, --help', 'Show this help'];

const withShortForm = ([syntax, description]: Flag): Flag => [
  syntax === '--quiet' ? '-q, --quiet' : syntax,
  description,
];

function table(title: string, rows: readonly Flag[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return `${title}:\n${rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('')}`;
}

export const generalHelp = (commands: readonly Command[]): string =>
  [
    'Usage: memlint <command> [flags]\n',
    table(
      'Commands',
      commands.map(({ usage, description }) => [usage, description]),
    ),
    table('Flags', [['-v, --version', 'Show the version'], HELP_FLAG]),
    `For the flags of a command, run it with --help: memlint ${commands.map(commandName)[0]} --help\n`,
  ].join('\n');

export const commandHelp = ({ usage, description, flags }: Command): string =>
  [
    `Usage: memlint ${usage} [flags]\n`,
    `${description}.\n`,
    table('Flags', [...flags.map(withShortForm), ['--no-color', 'Print without colour'], HELP_FLAG]),
  ].join('\n');
