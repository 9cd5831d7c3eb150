import type { Ecosystem } from '../ecosystem.ts';
import { COMMON_FLAGS, readArguments } from '../shared/command-line.ts';
import { addsDependency, installsProject, nodeCommands, nodeManager } from '../shared/node.ts';
import { builtInsWith, scriptCall } from '../shared/scripts.ts';

const BUILT_INS = builtInsWith('build ci pm repl test x');

export const bun: Ecosystem = {
  name: 'bun',
  commands: nodeCommands('bun', (words) => {
    const args = readArguments(words, COMMON_FLAGS);
    if (!args) return undefined;
    return {
      ...scriptCall(args, BUILT_INS),
      // `bun run` finds binaries too.
      mayBeBinary: true,
      // bun is also a runtime, so a project may run scripts with it and install with another tool.
      requiresThisManager: installsProject(args) || addsDependency(args),
    };
  }),
  packageManager: nodeManager('bun', 'bun.lock', ['bun.lockb']),
};
