import type { Ecosystem } from '../ecosystem.ts';
import { type Arguments, COMMON_FLAGS, readArguments } from '../shared/command-line.ts';
import { addsDependency, installsProject, nodeCommands, nodeManager } from '../shared/node.ts';
import { builtInsWith, scriptCall } from '../shared/scripts.ts';

const BUILT_INS = builtInsWith(
  'check constraints explain global import licenses node npm plugin search set stage unplug workspaces',
);

/** `yarn workspace web build` is `yarn build` in the workspace `web`. */
function unwrapWorkspace(args: Arguments): Arguments {
  const [first, name, ...operands] = args.operands;
  return first?.text === 'workspace' ? { ...args, operands, workspace: name?.text } : args;
}

export const yarn: Ecosystem = {
  name: 'yarn',
  commands: nodeCommands('yarn', (words) => {
    const written = readArguments(words, COMMON_FLAGS);
    if (!written) return undefined;
    const args = unwrapWorkspace(written);
    const call = scriptCall(args, BUILT_INS);
    return {
      ...call,
      // `yarn run` finds binaries too.
      mayBeBinary: true,
      requiresThisManager: installsProject(args) || addsDependency(args) || call.tasks.length > 0,
    };
  }),
  packageManager: nodeManager('yarn', 'yarn.lock'),
};
