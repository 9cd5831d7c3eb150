import type { Ecosystem } from '../ecosystem.ts';
import { argumentReader, wordsOf } from '../shared/command-line.ts';
import { dependenciesOf, MANIFEST, nodeManager } from '../shared/node.ts';
import { changesDependencies, nodeCall, SCRIPTS_OR_BINARIES, workspacesWith } from '../shared/node-commands.ts';
import { isRunByScript, isRunCommand, packageName, scriptCall } from '../shared/scripts.ts';

const BUILT_INS = new Set(
  wordsOf(`a add audit build c ci create dedupe exec help i info init install link list outdated patch pm prune publish
    remove repl rm test uninstall unlink update upgrade whoami why x`),
);

const readArguments = argumentReader({
  folder: '--cwd',
  workspace: '-F --filter',
  allWorkspaces: '--workspaces',
  valued: `--elide-lines --shell -r --preload --require --import --port --conditions --title --tsconfig-override -d
    --define --drop -l --loader --env-file -c --config`,
  uncheckable: '--if-present -g --global -e --eval -p --print',
  handsOnAfter: (operands) => operands.some((word) => !isRunCommand(word) && !/^(?:install|add)$/.test(word.text)),
});

const WORKSPACES = workspacesWith();

export const bun: Ecosystem = {
  name: 'bun',
  commands: {
    programs: ['bun'],
    kinds: [SCRIPTS_OR_BINARIES, WORKSPACES],
    readCall(words) {
      const args = readArguments(words);
      if (!args) return undefined;
      const call = scriptCall(args, { builtIns: BUILT_INS, afterRun: SCRIPTS_OR_BINARIES, bare: SCRIPTS_OR_BINARIES });
      // bun is also a runtime, so a project may run scripts with it and install with another tool.
      return { ...nodeCall(call, args, WORKSPACES), requiresThisManager: changesDependencies(args) };
    },
    hidesTask(files, manifest, name) {
      // Without an entry point, `bun build` always fails.
      if (name === 'build') return true;
      const hasOtherRunner = ['vitest', 'jest', 'mocha'].some((runner) => runner in dependenciesOf(files, manifest));
      return name === 'test' && hasOtherRunner && !isRunByScript(files, MANIFEST, 'bun test');
    },
    workspaceName: packageName,
  },
  packageManager: nodeManager('bun', 'bun.lock', ['bun.lockb']),
};
