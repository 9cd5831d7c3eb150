import { mkdirSync, writeFileSync } from 'node:fs';
import { configTemplate, hookTemplate, workflowTemplate } from '../commands/init-files.ts';
import { CONFIG_NAMES } from '../config/names.ts';
import { Workspace } from '../engine/workspace.ts';
import { splitFields } from '../tree/git.ts';
import { assetPath } from '../util/assets.ts';
import { codeOf, systemCause } from '../util/errors.ts';
import { fromNative, isWithin, join, parentOf, relative, resolve } from '../util/paths.ts';
import type { Command } from './command.ts';
import type { Flags } from './flags.ts';
import { addClaudeHooks, type SettingsLevel } from './init-claude.ts';
import { tell } from './io.ts';
import { destinationOf } from './save.ts';

const PLACEHOLDER_ACTION = 'OWNER/memlint@main';

/** Returns whether the file was written. */
function create({ root, workingFolder }: Workspace, path: string, text: string, mode = 0o666): boolean {
  const name = relative(workingFolder, path);
  destinationOf(parentOf(path), root);
  try {
    mkdirSync(parentOf(path), { recursive: true });
  } catch (error) {
    throw new Error(`cannot write ${name}: ${systemCause(error)}`);
  }
  try {
    writeFileSync(path, text, { flag: 'wx', mode });
    tell(`Wrote ${name}.`);
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw new Error(`cannot write ${name}: ${systemCause(error)}`);
    tell(`${name} exists already, and was left as it is.`);
    return false;
  }
}

async function createHook(workspace: Workspace): Promise<void> {
  const { git, repository, root } = workspace;
  if (!git || !repository) return;
  // The last value is memlint's own override, which keeps git from running hooks.
  const configured = splitFields(await git.run(['config', '-z', '--path', '--get-all', 'core.hooksPath'])).at(-2);
  const folder = configured
    ? resolve(root, fromNative(configured)).replace(/\/\.husky\/_$/, '/.husky')
    : join(repository.commonDir, 'hooks');
  const isOurs = isWithin(root, folder) || isWithin(repository.commonDir, folder);
  // A hook in the working tree is shared with the team, so it may name no path of this machine.
  const fallback = isWithin(repository.commonDir, folder) ? fromNative(assetPath('cli.js')) : undefined;
  if (!isOurs) tell(`Your hooks are in ${folder}, outside this project, so none was written.`);
  if (!isOurs || !create(workspace, join(folder, 'pre-commit'), hookTemplate(fallback), 0o777)) {
    tell('Make sure that your pre-commit hook runs: memlint audit --staged');
  }
}

/** Which of Claude Code's settings files gets the hooks, if any. */
function settingsLevel(flags: Flags): SettingsLevel | undefined {
  const [level, other] = (['user', 'local'] as const).filter((name) => flags.isSet(name));
  if (other) throw new Error('give --user or --local, not both');
  if (level && !flags.isSet('claude')) throw new Error(`--${level} needs --claude`);
  return flags.isSet('claude') ? (level ?? 'project') : undefined;
}

export const initCommand: Command = {
  usage: 'init',
  description: 'Write a configuration, and with flags a workflow and hooks; never overwrites',
  flags: [
    ['--workflow', 'Also write .github/workflows/memlint.yml'],
    ['--action <owner/repo@ref>', 'Where the workflow gets the Action from'],
    ['--hook', 'Also write a pre-commit hook for git'],
    ['--claude', "Also add hooks to Claude Code's .claude/settings.json"],
    ['--local', 'With --claude: add them to .claude/settings.local.json instead'],
    ['--user', 'With --claude: add them to your own settings instead, for every project'],
  ],
  async run(_, flags) {
    const workspace = new Workspace({});
    const { root, wholeDisk } = workspace;
    const action = flags.text('action') ?? PLACEHOLDER_ACTION;
    if (!/^(?:[\w.-]+\/[\w./-]+@[\w./-]+|\.\/[\w./-]*)$/.test(action))
      throw new Error(`--action takes owner/repo@ref, not "${action}"`);
    if (flags.isSet('hook') && !workspace.git) throw new Error(`--hook needs a git repository, and ${root} is in none`);
    const wantsWorkflow = flags.isSet('workflow') || action !== PLACEHOLDER_ACTION;
    const level = settingsLevel(flags);
    // This comes first, so that nothing is written if the settings are refused.
    if (level) await addClaudeHooks(workspace, level);
    const isPersonalOnly = (level === 'user' || level === 'local') && !wantsWorkflow && !flags.isSet('hook');
    if (isPersonalOnly) return 0;
    const configs = CONFIG_NAMES.map((name) => join(root, name));
    create(workspace, configs.find((path) => wholeDisk.isFile(path)) ?? configs[0] ?? '', configTemplate());
    if (
      wantsWorkflow &&
      create(workspace, join(root, '.github/workflows/memlint.yml'), workflowTemplate(action)) &&
      action === PLACEHOLDER_ACTION
    ) {
      tell(`In the workflow, replace ${PLACEHOLDER_ACTION} with the repository that you got memlint from.`);
    }
    if (flags.isSet('hook')) await createHook(workspace);
    return 0;
  },
};
