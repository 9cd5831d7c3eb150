import type { Ecosystem } from '../ecosystem.ts';
import { argumentReader, namesOf } from '../shared/command-line.ts';
import { nodeManager } from '../shared/node.ts';
import { installsProject, nodeCall, SCRIPTS, workspacesWith } from '../shared/node-commands.ts';
import { nodeVersions } from '../shared/node-versions.ts';
import { isRunCommand, packageName } from '../shared/scripts.ts';

const readArguments = argumentReader({
  folder: '-C --prefix',
  workspace: '-w --workspace',
  allWorkspaces: '-ws --ws --workspaces',
  valued: '--loglevel --script-shell --registry --cache --userconfig --omit --include --tag --otp --node-options',
  uncheckable: '--if-present -g --global',
});

/** A folder selects the workspaces in it. */
const WORKSPACES = workspacesWith((_, folder) => folder.split('/'));

export const npm: Ecosystem = {
  name: 'npm',
  commands: {
    programs: ['npm'],
    kinds: [SCRIPTS, WORKSPACES],
    readCall(words) {
      const args = readArguments(words);
      const [first, second] = args?.operands ?? [];
      // `npm init -w` creates the workspace.
      if (!args || first?.text === 'init') return undefined;
      // Without `run`, a word is one of npm's own commands. Of those, only `test` is checked as a script.
      const script = isRunCommand(first) ? second : first?.text === 'test' ? first : undefined;
      const call = { folder: args.folder, workspaces: args.workspaces, names: namesOf(SCRIPTS, [script]) };
      return { ...nodeCall(call, args, WORKSPACES), requiresThisManager: installsProject(args) };
    },
    workspaceName: packageName,
  },
  // This serves the other Node package managers too, since they read the same manifest.
  versions: nodeVersions,
  packageManager: nodeManager('npm', 'package-lock.json', ['npm-shrinkwrap.json']),
};
