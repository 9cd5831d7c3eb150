import type { State } from '../../repository/state.ts';
import { join } from '../../util/paths.ts';
import type { Ecosystem, Word } from '../ecosystem.ts';
import { builtInsOf, isRunCommand, type TaskSyntax, taskCall } from '../shared/built-ins.ts';
import { type Arguments, argumentReader, namesOf, wordsOf } from '../shared/command-line.ts';
import { declaredReleases, dependenciesOf, MANIFEST, nodeManager } from '../shared/node.ts';
import { changesDependencies, nodeCall, scriptsWith, workspacesWith } from '../shared/node-commands.ts';
import { isRunByScript, packageName } from '../shared/scripts.ts';

/** Some are only reserved, such as `deploy`, and do nothing but fail. */
const BUILT_INS = builtInsOf({
  winning: `a add audit auth build bun c ci cloud completions config create deploy discord exec help i info init install link
    list login logout outdated patch patch-commit pm prune publish r remove repl rm test uninstall unlink update upgrade use
    whoami why x`,
  winningIn: { '>=1.5': 'dedupe up' },
  yielding: 'check compile fmt lint',
});
const EXTENSIONS = wordsOf('.ts .tsx .js .jsx .mts .cts .mjs .cjs');

const readArguments = argumentReader({
  folder: '--cwd',
  workspace: '-F --filter',
  allWorkspaces: '--workspaces',
  valued: `--elide-lines --shell -r --preload --require --import --port --conditions --title --tsconfig-override -d
    --define --drop -l --loader --env-file -c --config`,
  switches: '-b --bun -i --silent --watch --hot --smol --parallel --sequential --inspect --inspect-brk --inspect-wait',
  uncheckable: '--if-present -g --global -e --eval -p --print',
  handsOnAfter: (operands) => operands.some((word) => !isRunCommand(word) && !/^(?:install|add)$/.test(word.text)),
});

/** A name that is no script is looked up as an import would be. */
function pathFor(files: State, folder: string, name: string): string | undefined {
  const stems = [name, `${name}/index`];
  return [...stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension)), `${name}/${MANIFEST}`]
    .map((path) => join(folder, path))
    .find((path) => files.hasFile(path) && (!path.endsWith(MANIFEST) || !!files.text(path)?.includes('"main"')));
}

const RULES = { runsBinaries: true, pathFor };
const SYNTAX: TaskSyntax = {
  builtIns: BUILT_INS,
  afterRun: scriptsWith(RULES),
  // Its releases keep taking the names that scripts have by custom, such as `lint`.
  bare: scriptsWith({ ...RULES, mayBeCommand: (_, name) => !/[:-]/.test(name) }),
};

const WORKSPACES = workspacesWith();

/** bun looks for its own command in the first word that has no dash. After `--filter web`, any name is a script. */
function followsValue(words: readonly Word[], { operands: [first] }: Arguments): boolean {
  return (
    !!first && !isRunCommand(first) && words.some(({ text, start }) => start < first.start && !text.startsWith('-'))
  );
}

export const bun: Ecosystem = {
  name: 'bun',
  commands: {
    programs: ['bun'],
    kinds: [SYNTAX.afterRun, SYNTAX.bare, WORKSPACES],
    readCall(words) {
      const args = readArguments(words);
      if (!args) return undefined;
      const asWritten = taskCall(args, SYNTAX);
      const call =
        asWritten.withoutRun && followsValue(words, args)
          ? { ...asWritten, withoutRun: undefined, names: namesOf(SYNTAX.afterRun, [asWritten.withoutRun]) }
          : asWritten;
      // bun is also a runtime, so a project may run scripts with it and install with another tool.
      return { ...nodeCall(call, args, SYNTAX.afterRun, WORKSPACES), requiresThisManager: changesDependencies(args) };
    },
    hidesTask(files, manifest, name) {
      // Without an entry point, `bun build` always fails.
      if (name === 'build') return true;
      const hasOtherRunner = ['vitest', 'jest', 'mocha'].some((runner) => runner in dependenciesOf(files, manifest));
      if (name === 'test' && !hasOtherRunner) return false;
      const wins = BUILT_INS.wins(name, declaredReleases(files, manifest, 'bun'));
      return wins && !isRunByScript(files, MANIFEST, `bun ${name}`);
    },
    workspaceName: packageName,
  },
  packageManager: nodeManager('bun', 'bun.lock', ['bun.lockb']),
};
