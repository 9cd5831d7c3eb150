import type { Ecosystem } from '../ecosystem.ts';
import { argumentReader, wordsOf } from '../shared/command-line.ts';
import { MANIFEST, nodeManager } from '../shared/node.ts';
import {
  changesDependencies,
  declaredMajor,
  nodeCall,
  SCRIPTS,
  SCRIPTS_OR_BINARIES,
  workspacesWith,
} from '../shared/node-commands.ts';
import { isRunByScript, isRunCommand, packageName, scriptCall } from '../shared/scripts.ts';

/** The commands of pnpm 9, 10 and 11 that win over a script. */
const ALWAYS_BUILT_IN =
  wordsOf(`access add adduser audit bin bugs c cache cat-file cat-index ci clean-install completion
  config create dedupe deprecate dislink dist-tag dlx docs doctor edit env exec fetch find find-hash get help home i ic
  import info init install install-clean install-test issues it la licenses link list ll ln login logout ls m multi
  outdated owner pack patch patch-commit patch-remove ping pkg prefix profile prune publish recursive remove repo rm root
  s se search self-update set set-script show star stars store team token un uni uninstall unlink unpublish unstar up
  update upgrade v version view whoami why`);
/** From pnpm 11, a script of one of these names runs. */
const UNTIL_10 = wordsOf('deploy rb rebuild server setup');
const SINCE_11 = wordsOf('change dist-tags lane owners pack-app peers rt runtime sbom ss stage undeprecate with');
const OTHERS = wordsOf('approve-builds clean ignored-builds purge restart t tst');
const BUILT_INS = new Set([...ALWAYS_BUILT_IN, ...UNTIL_10, ...SINCE_11, ...OTHERS]);

const readArguments = argumentReader({
  folder: '-C --dir --prefix',
  workspace: '-F --filter --filter-prod',
  allWorkspaces: '-r --recursive -w --workspace-root',
  valued: `--reporter --loglevel --workspace-concurrency --resume-from --test-pattern --changed-files-ignore-pattern
    --script-shell --store-dir --registry --use-node-version --package`,
  uncheckable: '--if-present -g --global',
  handsOnAfter: ([first, second]) =>
    isRunCommand(first) || /^(?:exec|dlx|create)$/.test(first?.text ?? '')
      ? second !== undefined
      : first !== undefined && !BUILT_INS.has(first.text),
});

/** The scope may be left out. */
const WORKSPACES = workspacesWith((name) => name.split('/').slice(1));

export const pnpm: Ecosystem = {
  name: 'pnpm',
  commands: {
    programs: ['pnpm'],
    kinds: [SCRIPTS, SCRIPTS_OR_BINARIES, WORKSPACES],
    readCall(words) {
      const args = readArguments(words);
      if (!args) return undefined;
      const call = scriptCall(args, { builtIns: BUILT_INS, afterRun: SCRIPTS, bare: SCRIPTS_OR_BINARIES });
      const requiresThisManager = changesDependencies(args) || call.names.length > 0;
      return { ...nodeCall(call, args, WORKSPACES), requiresThisManager };
    },
    hidesTask(files, manifest, name) {
      const major = declaredMajor(files, manifest, 'pnpm');
      const inThisVersion = major === undefined ? [] : major <= 10 ? UNTIL_10 : SINCE_11;
      return [...ALWAYS_BUILT_IN, ...inThisVersion].includes(name) && !isRunByScript(files, MANIFEST, `pnpm ${name}`);
    },
    workspaceName: packageName,
  },
  packageManager: nodeManager('pnpm', 'pnpm-lock.yaml', ['pnpm-workspace.yaml']),
};
