import { parseArgs } from 'node:util';
import { nearest } from '../util/nearest.ts';
import type { Command } from './command.ts';
import { Flags } from './flags.ts';

export const commandName = ({ usage }: Command): string => usage.split(' ', 1)[0] ?? '';

/** A negative number is a value, so that it gets the error of its own flag. */
const looksLikeFlag = (word: string) => /^-\D/.test(word);

/** Splits the words after a command's name into its flags and the rest, in the order in which they were typed. */
export function readArguments(command: Command, args: readonly string[]): { positionals: string[]; flags: Flags } {
  const name = commandName(command);
  const takesValue = new Map(
    [...command.flags.map(([syntax]) => syntax), '--no-color', '--help'].map((syntax) => [
      syntax.slice(2).split(' ', 1)[0] ?? '',
      syntax.includes(' '),
    ]),
  );
  const options = Object.fromEntries(
    [...takesValue].map(([flag, hasValue]) => [flag, { type: hasValue ? 'string' : 'boolean' } as const]),
  );
  const { tokens, positionals } = parseArgs({
    args: [...args],
    options: { ...options, help: { type: 'boolean', short: 'h' }, quiet: { type: 'boolean', short: 'q' } },
    strict: false,
    tokens: true,
  });

  const given = tokens.flatMap((token): [string, string][] => {
    if (token.kind !== 'option') return [];
    const { name: flag, value, inlineValue, index } = token;
    if (!takesValue.has(flag)) {
      const written = args[index]?.split('=', 1)[0] ?? '';
      const known = [...takesValue.keys()].map((other) => `--${other}`);
      const meant = nearest(written, known, 3);
      throw new Error(
        `${name} has no flag ${written}; ${meant ? `did you mean ${meant}?` : `see memlint ${name} --help`}`,
      );
    }
    if (takesValue.get(flag)) {
      if (value === undefined || (!inlineValue && looksLikeFlag(value))) throw new Error(`--${flag} needs a value`);
    } else if (value !== undefined && value !== 'true' && value !== 'false') {
      throw new Error(`--${flag} takes no value`);
    }
    return [[flag, value ?? 'true']];
  });
  return { positionals, flags: new Flags(given) };
}
