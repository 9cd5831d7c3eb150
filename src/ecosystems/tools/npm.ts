import type { Ecosystem } from '../ecosystem.ts';
import { COMMON_FLAGS, callOf, type FlagSyntax, readArguments } from '../shared/command-line.ts';
import { installsProject, nodeCommands, nodeManager } from '../shared/node.ts';
import { nodeVersions } from '../shared/node-versions.ts';
import { isExplicitRun } from '../shared/scripts.ts';

const FLAGS: FlagSyntax = { ...COMMON_FLAGS, position: 'anywhere', workspace: [...COMMON_FLAGS.workspace, '-w'] };

export const npm: Ecosystem = {
  name: 'npm',
  commands: nodeCommands('npm', (words) => {
    const args = readArguments(words, FLAGS);
    if (!args) return undefined;
    const [first, second] = args.operands;
    // Without `run`, a word is one of npm's own commands. Of those, only `test` is checked as a script.
    const script = isExplicitRun(args) ? second : first?.text === 'test' ? first : undefined;
    return { ...callOf(args, [script]), requiresThisManager: installsProject(args) };
  }),
  // This serves the other Node package managers too, since they read the same manifest.
  versions: nodeVersions,
  packageManager: nodeManager('npm', 'package-lock.json', ['npm-shrinkwrap.json']),
};
