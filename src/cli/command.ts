import type { Flags } from './flags.ts';

export type Flag = [syntax: string, description: string];

export interface Command {
  /** The name, then the arguments: `<required>`, `[optional]` or `[...many]`. */
  usage: string;
  description: string;
  flags: Flag[];
  /** Resolves to the exit code. */
  run(args: string[], flags: Flags): Promise<number> | number;
}

export const MODEL_FLAGS: Flag[] = [
  ['--claude-version <version>', 'The Claude Code release to model (default: the newest recorded)'],
  ['--config <file>', 'A configuration file, in place of .memlint.yaml'],
  ['--scope <scope>', 'all, or project to leave out user, managed, auto-memory and ancestor files'],
];

export const ADD_DIR_FLAG: Flag = ['--add-dir <folder>', 'Model a launch with this added folder; may be repeated'];
