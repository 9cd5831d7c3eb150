// Hands a command to the tool that it calls.
import { escapeRegExp } from '../util/words.ts';
import type { Call, CommandSupport, Ecosystem, NameKind, Word } from './ecosystem.ts';
import { ECOSYSTEMS } from './list.ts';

/** A tool that has a command line. */
type Runner = Ecosystem & { commands: CommandSupport };

export interface Invocation extends Call {
  runner: Runner;
}

const RUNNERS = new Map(
  ECOSYSTEMS.filter((tool): tool is Runner => tool.commands !== undefined).flatMap((runner) =>
    runner.commands.programs.map((program) => [program, runner] as const),
  ),
);
const PROGRAM = new RegExp(`(?<![\\w-])(?:${[...RUNNERS.keys()].map(escapeRegExp).join('|')}) `);

/** A quick test that spares parsing most code. */
export const mayCallRunner = (script: string): boolean => PROGRAM.test(script);

/** Undefined if no tool knows the program, or can tell what the command needs. */
export function readInvocation({ words: [program, ...args] }: { words: readonly Word[] }): Invocation | undefined {
  const name = program?.text ?? '';
  const runner = RUNNERS.get(name);
  const call = runner?.commands.readCall(args, name);
  return runner && call && { ...call, runner };
}

export const NAME_KINDS: readonly NameKind[] = [
  ...new Set([...RUNNERS.values()].flatMap(({ commands }) => commands.kinds)),
];
