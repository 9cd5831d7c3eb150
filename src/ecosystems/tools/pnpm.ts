import type { State } from '../../repository/state.ts';
import type { Ecosystem } from '../ecosystem.ts';
import { builtInsOf, isRunCommand, type TaskSyntax, taskCall } from '../shared/built-ins.ts';
import { argumentReader, wordsOf } from '../shared/command-line.ts';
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

/** Up to pnpm 10, npm does the work of these, and in selected workspaces a script of the name runs. */
const PASSED_TO_NPM = `access adduser bugs deprecate dist-tag docs edit find home info issues login logout owner ping pkg
  prefix profile repo s se search set-script show star stars team token unpublish unstar v version view whoami`;
const BUILT_INS = builtInsOf({
  winning: `${PASSED_TO_NPM} add audit bin c cache cat-file cat-index ci clean-install completion config create dedupe
    dislink dlx doctor env exec fetch find-hash get help i ic import init install install-clean install-test it la licenses
    link list ll ln ls m multi outdated pack patch patch-commit patch-remove prune publish recursive remove rm root
    self-update set store un uni uninstall unlink up update upgrade why`,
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
    mayBeCommand: (_, name) => BUILT_INS.has(name),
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
      const mayRunScript = args.workspaces.length > 0 && wordsOf(PASSED_TO_NPM).includes(call.withoutRun?.text ?? '');
      const withoutRun = mayRunScript ? undefined : call.withoutRun;
      return { ...nodeCall(call, args, SYNTAX.afterRun, WORKSPACES), withoutRun, requiresThisManager };
    },
    hidesTask: (files, manifest, name) =>
      wins(files, manifest, name) && !PNPM_MANIFESTS.some((one) => isRunByScript(files, one, `pnpm ${name}`)),
    workspaceName: packageName,
    isWorkspaceRoot,
  },
  packageManager: nodeManager('pnpm', 'pnpm-lock.yaml', [PNPM_WORKSPACE]),
};
