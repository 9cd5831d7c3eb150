import type { State } from '../../repository/state.ts';
import type { Ecosystem, Word } from '../ecosystem.ts';
import { builtInsOf, isRunCommand, type TaskSyntax, taskCall } from '../shared/built-ins.ts';
import { type Arguments, argumentReader } from '../shared/command-line.ts';
import { declaredReleases, MANIFEST, MODERN_YARN_SETTINGS, nodeManager } from '../shared/node.ts';
import {
  changesDependencies,
  isWorkspaceRoot,
  nodeCall,
  runsScript,
  scriptsWith,
  startsServer,
  workspacesWith,
} from '../shared/node-commands.ts';
import { lowestOf, npmRange, type Range } from '../shared/ranges.ts';
import { isRunByScript, packageName } from '../shared/scripts.ts';

const BUILT_INS = builtInsOf({
  winning:
    'add bin cache config create dedupe exec help info init install link node pack remove unlink unplug why workspaces',
  winningIn: {
    '^1': `access audit autoclean check generate-lock-entry global import licenses list lockfile login logout outdated owner
      policies prune publish tag team upgrade versions`,
    '>=2': 'dlx explain npm patch patch-commit plugin rebuild set up',
    // In Yarn 2 and 3, these come from plugins.
    '>=4': 'constraints search stage',
    '^1 || >=4': 'upgrade-interactive version',
  },
  yielding: 'env i ls rm uninstall update',
});

const afterWorkspace = (operands: readonly Word[]) => operands.slice(operands[0]?.text === 'workspace' ? 2 : 0);

const readArguments = argumentReader({
  folder: '--cwd',
  rootWorkspace: '-T --top-level',
  valued: `--cache-folder --global-folder --https-proxy --link-folder --modules-folder --mutex --network-concurrency
    --network-timeout --otp --preferred-cache-folder --proxy --registry --use-yarnrc --require --mode`,
  switches: `-s --silent --verbose --json --offline --non-interactive --frozen-lockfile --ignore-engines --ignore-scripts
    --inspect --inspect-brk`,
  uncheckable: '-g --global -B --binaries-only',
  handsOnAfter: (operands) => afterWorkspace(operands).some((word) => !isRunCommand(word)),
});

/** `yarn workspace web build` is `yarn build` in the workspace `web`. */
function unwrapWorkspace(args: Arguments): Arguments {
  const [first, name] = args.operands;
  if (first?.text !== 'workspace') return args;
  const selectors = name ? [name] : [];
  const workspaces = [...selectors.map(({ text }) => text), ...args.workspaces];
  return { ...args, operands: afterWorkspace(args.operands), selectors, workspaces };
}

const modernSettings = (files: State) => files.named(MODERN_YARN_SETTINGS).map((path) => files.text(path) ?? '');

function releasesOf(files: State, manifest: string): Range {
  const declared = declaredReleases(files, manifest, 'yarn');
  if (declared) return declared;
  const [settings] = modernSettings(files);
  const major = settings === undefined ? '1' : (/^yarnPath:.*yarn-(\d+)\./m.exec(settings)?.[1] ?? '4');
  return npmRange(major) ?? [];
}

const isClassic = (files: State, manifest: string) => (lowestOf(releasesOf(files, manifest))[0] ?? 0) < 2;

const wins = (files: State, manifest: string, name: string) =>
  BUILT_INS.has(name) && BUILT_INS.wins(name, releasesOf(files, manifest));

const fallsBack = (files: State, manifest: string, name: string) =>
  (name === 'env' || startsServer(files, manifest, name)) && isClassic(files, manifest);

const RULES = {
  runsBinaries: true,
  // From Yarn 2, a script with a colon in its name runs from any workspace.
  isGlobal: (files: State, manifest: string, name: string) => name.includes(':') && !isClassic(files, manifest),
};
const SYNTAX: TaskSyntax = {
  builtIns: BUILT_INS,
  afterRun: scriptsWith({ ...RULES, fallsBack }),
  bare: scriptsWith({
    ...RULES,
    fallsBack: (files, manifest, name) => fallsBack(files, manifest, name) || wins(files, manifest, name),
    mayBeCommand: (files, name) =>
      BUILT_INS.has(name) || (!name.includes(':') && modernSettings(files).some((text) => /^plugins:/m.test(text))),
  }),
};

const WORKSPACES = workspacesWith();

export const yarn: Ecosystem = {
  name: 'yarn',
  commands: {
    programs: ['yarn'],
    kinds: [SYNTAX.afterRun, SYNTAX.bare, WORKSPACES],
    readCall(words) {
      const written = readArguments(words);
      if (!written) return undefined;
      const args = unwrapWorkspace(written);
      const call = taskCall(args, SYNTAX);
      const requiresThisManager = changesDependencies(args) || runsScript(call);
      return { ...nodeCall(call, args, SYNTAX.afterRun, WORKSPACES), requiresThisManager };
    },
    hidesTask: (files, manifest, name) =>
      wins(files, manifest, name) && !isRunByScript(files, MANIFEST, `yarn ${name}`),
    workspaceName: packageName,
    isWorkspaceRoot,
  },
  packageManager: nodeManager('yarn', 'yarn.lock'),
};
