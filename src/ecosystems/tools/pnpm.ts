import type { State } from '../../repository/state.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { builtInsOf, isRunCommand, type TaskSyntax, taskCall } from '../shared/built-ins.ts';
import { argumentReader } from '../shared/command-line.ts';
import { declaredReleases, nodeManager, PNPM_MANIFESTS, PNPM_WORKSPACE } from '../shared/node.ts';
import {
  changesDependencies,
  isWorkspaceRoot,
  nodeCall,
  runsScript,
  scriptsWith,
  startsServer,
  TEST_SHORTCUTS,
  workspacesWith,
} from '../shared/node-commands.ts';
import { isRunByScript, packageName } from '../shared/scripts.ts';

const BUILT_INS = builtInsOf({
  winning: `access add adduser audit bin bugs c cache cat-file cat-index ci clean-install completion config create dedupe
    deprecate dislink dist-tag dlx docs doctor edit env exec fetch find find-hash get help home i ic import info init install
    install-clean install-test issues it la licenses link list ll ln login logout ls m multi outdated owner pack patch
    patch-commit patch-remove ping pkg prefix profile prune publish recursive remove repo rm root s se search self-update set
    set-script show star stars store team token un uni uninstall unlink unpublish unstar up update upgrade v version view
    whoami why`,
  winningIn: {
    '<11': 'deploy rb rebuild server setup',
    '>=10.1': 'approve-builds ignored-builds',
    '>=11': 'change dist-tags lane owners pack-app peers pm rt runtime sbom ss stage undeprecate with',
    '>=12': 'licences shim',
    '>=12.4': 'pipeline',
    '>=12.11': 'approve permissions',
    '>=12.19': 'fund',
    '>=12.23': 'catalog',
  },
  yielding: 'clean purge restart tasks',
});

const readArguments = argumentReader({
  folder: '-C --dir --prefix',
  workspace: '-F --filter --filter-prod',
  allWorkspaces: '-r --recursive --parallel',
  rootWorkspace: '-w --workspace-root',
  valued: `--reporter --loglevel --workspace-concurrency --resume-from --test-pattern --changed-files-ignore-pattern
    --script-shell --store-dir --registry --use-node-version --package --env-file`,
  switches: `-s --silent -y --yes -c -D -E -P --stream --aggregate-output --sequential --reverse --sort --bail --color
    --fail-if-no-match --include-workspace-root --ignore-workspace --report-summary`,
  uncheckable: '--if-present -g --global',
  handsOnAfter: ([first, second]) =>
    isRunCommand(first) || /^(?:exec|dlx|create)$/.test(first?.text ?? '')
      ? second !== undefined
      : first !== undefined && !BUILT_INS.has(first.text),
});

const wins = (files: State, manifest: string, name: string) =>
  BUILT_INS.has(name) && BUILT_INS.wins(name, declaredReleases(files, manifest, 'pnpm'));

const SYNTAX: TaskSyntax = {
  builtIns: BUILT_INS,
  afterRun: scriptsWith({ manifests: PNPM_MANIFESTS, fallsBack: startsServer }),
  bare: scriptsWith({
    manifests: PNPM_MANIFESTS,
    runsBinaries: true,
    fallsBack: (files, manifest, name) => startsServer(files, manifest, name) || wins(files, manifest, name),
  }),
  shortcuts: TEST_SHORTCUTS,
};

const WORKSPACES = workspacesWith({ manifests: PNPM_MANIFESTS, isScopeOptional: true });

export const pnpm: Ecosystem = {
  name: 'pnpm',
  commands: {
    programs: ['pnpm'],
    kinds: [SYNTAX.afterRun, SYNTAX.bare, WORKSPACES],
    readCall(words) {
      const args = readArguments(words);
      if (!args) return undefined;
      const call = taskCall(args, SYNTAX);
      const requiresThisManager = changesDependencies(args) || runsScript(call);
      return { ...nodeCall(call, args, SYNTAX.afterRun, WORKSPACES), requiresThisManager };
    },
    hidesTask: (files, manifest, name) =>
      wins(files, manifest, name) && !PNPM_MANIFESTS.some((one) => isRunByScript(files, one, `pnpm ${name}`)),
    workspaceName: packageName,
    isWorkspaceRoot,
  },
  packageManager: nodeManager('pnpm', 'pnpm-lock.yaml', [PNPM_WORKSPACE]),
};
