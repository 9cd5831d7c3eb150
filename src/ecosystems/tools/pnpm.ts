import type { Ecosystem } from '../ecosystem.ts';
import { COMMON_FLAGS, readArguments } from '../shared/command-line.ts';
import { addsDependency, installsProject, nodeCommands, nodeManager } from '../shared/node.ts';
import { builtInsWith, scriptCall } from '../shared/scripts.ts';

const BUILT_INS = builtInsWith(
  'approve-builds ci clean deploy doctor env fetch import licenses prune root self-update server setup store',
);

export const pnpm: Ecosystem = {
  name: 'pnpm',
  commands: nodeCommands('pnpm', (words) => {
    const args = readArguments(words, COMMON_FLAGS);
    if (!args) return undefined;
    const call = scriptCall(args, BUILT_INS);
    return { ...call, requiresThisManager: installsProject(args) || addsDependency(args) || call.tasks.length > 0 };
  }),
  packageManager: nodeManager('pnpm', 'pnpm-lock.yaml', ['pnpm-workspace.yaml']),
};
