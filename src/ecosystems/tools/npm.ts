import type { State } from '../../repository/state.ts';
import { isWithin, join } from '../../util/paths.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { builtInsOf, type TaskSyntax, taskCall } from '../shared/built-ins.ts';
import { argumentReader, wordsOf } from '../shared/command-line.ts';
import { declaredReleases, MANIFEST, nodeManager } from '../shared/node.ts';
import {
  installsProject,
  nodeCall,
  scriptsWith,
  startsServer,
  TEST_SHORTCUTS,
  workspacesWith,
} from '../shared/node-commands.ts';
import { nodeVersions } from '../shared/node-versions.ts';
import { lowestOf } from '../shared/ranges.ts';
import { isRunByScript, packageName, readScripts } from '../shared/scripts.ts';

/** Beside a script of the same name, these are still meant as npm's own. */
const EVERYDAY = `add audit c cache ci config create dedupe exec fund help i info init install link list ln login logout ls
  outdated pack prune publish r rb rebuild remove rm shrinkwrap un uninstall unlink up update upgrade v version
  view whoami why x`;
const BUILT_INS = builtInsOf({
  winning: `${EVERYDAY} access adduser approve-scripts author bugs cit clean-install clean-install-test completion ddp
    deny-scripts deprecate diff dist-tag dist-tags docs doctor edit explain explore find find-dupes get help-search home ic
    install-ci-test install-clean install-scripts install-test issues it la ll org owner patch ping pkg prefix profile query
    repo root s sbom se search set show sit stage star stars team token trust undeprecate unpublish unstar`,
  everyday: EVERYDAY,
});

const readArguments = argumentReader({
  folder: '-C --prefix',
  workspace: '-w --workspace',
  allWorkspaces: '-ws --ws --workspaces',
  valued: '--loglevel --script-shell --registry --cache --userconfig --omit --include --tag --otp --node-options',
  switches: `-s --silent -q --quiet -d --verbose -y --yes -f --force -D --save-dev -E -S --ignore-scripts --json
    --foreground-scripts -iwr --include-workspace-root --offline`,
  uncheckable: '--if-present -g --global',
});

function fallsBack(files: State, manifest: string, name: string): boolean {
  // `env` prints the environment, and `restart` is `stop`, if there is one, and then `start`.
  if (name === 'env') return true;
  if (name === 'restart')
    return readScripts(files, manifest).listed.has('start') || fallsBack(files, manifest, 'start');
  if (!startsServer(files, manifest, name)) return false;
  // npm 12 no longer looks for the file.
  return (lowestOf(declaredReleases(files, manifest, 'npm') ?? [])[0] ?? 0) < 12;
}

const SYNTAX: TaskSyntax = {
  builtIns: BUILT_INS,
  afterRun: scriptsWith({ fallsBack }),
  // npm takes abbreviations of its commands, and each release adds some.
  bare: scriptsWith({ mayBeCommand: () => true }),
  shortcuts: new Map([...TEST_SHORTCUTS, ...wordsOf('start stop restart test').map((name) => [name, name] as const)]),
  needsRun: true,
};

const WORKSPACES = workspacesWith({
  // A path selects the workspaces in and below it.
  pathFor(files, folder, name) {
    const path = join(folder, name);
    return files.hasFolder(path) ? files.named(MANIFEST).find((manifest) => isWithin(path, manifest)) : undefined;
  },
});

export const npm: Ecosystem = {
  name: 'npm',
  commands: {
    programs: ['npm'],
    kinds: [SYNTAX.afterRun, SYNTAX.bare, WORKSPACES],
    readCall(words) {
      const args = readArguments(words);
      // `npm init -w` creates the workspace.
      if (!args || /^(?:init|create)$/.test(args.operands[0]?.text ?? '')) return undefined;
      const call = nodeCall(taskCall(args, SYNTAX), args, SYNTAX.afterRun, WORKSPACES);
      return { ...call, requiresThisManager: installsProject(args) };
    },
    hidesTask: (files, _, name) => !BUILT_INS.has(name) || !isRunByScript(files, MANIFEST, `npm ${name}`),
    workspaceName: packageName,
  },
  // This serves the other Node package managers too, since they read the same manifest.
  versions: nodeVersions,
  packageManager: nodeManager('npm', 'package-lock.json', ['npm-shrinkwrap.json']),
};
