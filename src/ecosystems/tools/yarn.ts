import type { Ecosystem, Word } from '../ecosystem.ts';
import { type Arguments, argumentReader, wordsOf } from '../shared/command-line.ts';
import { MANIFEST, nodeManager } from '../shared/node.ts';
import {
  changesDependencies,
  declaredMajor,
  nodeCall,
  SCRIPTS_OR_BINARIES,
  workspacesWith,
} from '../shared/node-commands.ts';
import { isRunByScript, isRunCommand, packageName, scriptCall } from '../shared/scripts.ts';

const ALWAYS_BUILT_IN = wordsOf(
  'add bin cache config exec help info init install link node pack remove unlink unplug why workspaces',
);
const IN_YARN_1 = wordsOf(`access audit autoclean check create generate-lock-entry global import licenses list login
  logout outdated owner policies publish tag team upgrade upgrade-interactive version versions`);
const SINCE_2 = wordsOf('constraints dedupe dlx explain npm patch patch-commit plugin rebuild search set stage up');
const BUILT_INS = new Set([
  ...ALWAYS_BUILT_IN,
  ...IN_YARN_1,
  ...SINCE_2,
  'env',
  'i',
  'ls',
  'rm',
  'uninstall',
  'update',
]);
/** Only Yarn 2 and later has this file. */
const MODERN_SETTINGS = '.yarnrc.yml';

const afterWorkspace = (operands: readonly Word[]) => operands.slice(operands[0]?.text === 'workspace' ? 2 : 0);

const readArguments = argumentReader({
  folder: '--cwd',
  allWorkspaces: '-T --top-level',
  valued: `--cache-folder --global-folder --https-proxy --link-folder --modules-folder --mutex --network-concurrency
    --network-timeout --otp --preferred-cache-folder --proxy --registry --use-yarnrc --require --mode`,
  uncheckable: '-g --global',
  handsOnAfter: (operands) => afterWorkspace(operands).some((word) => !isRunCommand(word)),
});

/** `yarn workspace web build` is `yarn build` in the workspace `web`. */
function unwrapWorkspace(args: Arguments): Arguments {
  const [first, name] = args.operands;
  if (first?.text !== 'workspace') return args;
  const selectors = name ? [name] : [];
  return { ...args, operands: afterWorkspace(args.operands), selectors, workspaces: selectors.map(({ text }) => text) };
}

const WORKSPACES = workspacesWith();

export const yarn: Ecosystem = {
  name: 'yarn',
  commands: {
    programs: ['yarn'],
    kinds: [SCRIPTS_OR_BINARIES, WORKSPACES],
    readCall(words) {
      const written = readArguments(words);
      if (!written) return undefined;
      const args = unwrapWorkspace(written);
      const call = scriptCall(args, { builtIns: BUILT_INS, afterRun: SCRIPTS_OR_BINARIES, bare: SCRIPTS_OR_BINARIES });
      const requiresThisManager = changesDependencies(args) || call.names.length > 0;
      return { ...nodeCall(call, args, WORKSPACES), requiresThisManager };
    },
    hidesTask(files, manifest, name) {
      const major = declaredMajor(files, manifest, 'yarn') ?? (files.named(MODERN_SETTINGS).length > 0 ? 2 : 1);
      const builtIns = [...ALWAYS_BUILT_IN, ...(major === 1 ? IN_YARN_1 : SINCE_2)];
      return builtIns.includes(name) && !isRunByScript(files, MANIFEST, `yarn ${name}`);
    },
    workspaceName: packageName,
  },
  packageManager: nodeManager('yarn', 'yarn.lock'),
};
