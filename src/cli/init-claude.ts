// `memlint init --claude`: which settings file gets the hooks, and what the user must know about it.

import { RULES } from '../../rules/index.ts';
import { loadConfig } from '../config/load.ts';
import type { Workspace } from '../engine/workspace.ts';
import { releaseOf } from '../loading/releases.ts';
import { followConfigFolder } from '../loading/settings.ts';
import { readSettingsFiles, type SettingsFile } from '../loading/settings-files.ts';
import { systemCause } from '../util/errors.ts';
import { isWithin, join, lineage, relative } from '../util/paths.ts';
import { FIRST_RELEASE, hookGroup } from './init-claude-hooks.ts';
import { withHooks } from './init-claude-settings.ts';
import { tell } from './io.ts';
import { destinationOf } from './save.ts';
import { writeFiles } from './write-files.ts';

export type SettingsLevel = 'project' | 'local' | 'user';

const OLD_RELEASES = `Claude Code before ${FIRST_RELEASE.skippingUnknownEvents} ignores the whole of a settings file with these hooks, its permissions included`;
const INSTEAD = 'use --local or the plugin';

function refuseForOldTeam(workspace: Workspace): void {
  const { claudeVersion } = loadConfig(workspace, RULES, {}).data;
  if (claudeVersion && claudeVersion.localeCompare(FIRST_RELEASE.skippingUnknownEvents, 'en', { numeric: true }) < 0)
    throw new Error(`your configuration's claudeVersion is ${claudeVersion}, and ${OLD_RELEASES}; ${INSTEAD}`);
}

function readIfSound({ wholeDisk }: Workspace, path: string, file: SettingsFile | undefined): Buffer | undefined {
  if (wholeDisk.locate(path).kind === 'missing') return undefined;
  if (file?.fault) throw new Error(`${file.fault.cause}, so Claude Code ignores it`);
  return wholeDisk.read(path);
}

async function isIgnoredOrOutsideGit({ git, root }: Workspace, path: string): Promise<boolean> {
  return !git || (await git.run(['check-ignore', '--', relative(root, path)], { accept: [1, 128] })) !== '';
}

export async function addClaudeHooks(workspace: Workspace, level: SettingsLevel): Promise<void> {
  const { root, workingFolder, wholeDisk } = workspace;
  const launch = followConfigFolder(workspace.launch(root, releaseOf()));
  if (!launch.personal) throw new Error('cannot find the home folder');
  const userPath = join(launch.personal.configFolder, 'settings.json');
  const path =
    level === 'user' ? userPath : join(root, `.claude/${level === 'local' ? 'settings.local' : 'settings'}.json`);
  const name = level === 'user' ? path : relative(workingFolder, path);
  const realUserPath = wholeDisk.locate(userPath).realPath;
  const realPath = level === 'user' ? realUserPath : destinationOf(path, root);
  // In the home folder, the project's settings are the user's, and so apply to every project.
  const isUsers = realPath === realUserPath;
  const files = readSettingsFiles(launch);
  const file = files.find((known) => known.path === path);

  let previous: Buffer | undefined;
  let bytes: Buffer;
  try {
    previous = readIfSound(workspace, path, file);
    bytes = withHooks(previous ?? Buffer.alloc(0), hookGroup(isUsers ? 'every project' : 'one project'));
  } catch (error) {
    throw new Error(`cannot add the hooks to ${name}: ${systemCause(error)}; nothing was changed`);
  }
  if (previous?.equals(bytes)) return tell(`${name} has memlint's hooks already, and was left as it is.`);
  const isShared = level === 'project' && !isUsers;
  if (isShared) refuseForOldTeam(workspace);
  // The user's own settings may be anywhere on the disk.
  const boundary = isWithin(root, realPath) ? root : (lineage(realPath)[0] ?? root);
  writeFiles(boundary, [{ path: realPath, bytes, previous }]);

  tell(`Added memlint's hooks to ${name}. They need Claude Code ${FIRST_RELEASE.withBothEvents} or later.`);
  tell(`${OLD_RELEASES}.${isShared ? ` If a teammate runs such a release, ${INSTEAD} instead.` : ''}`);
  tell(`Where memlint is not on the PATH${isUsers ? '' : " or in the project's node_modules"}, the hooks do nothing.`);
  const switchFile = files.findLast(({ data }) => 'disableAllHooks' in data);
  if (switchFile?.data.disableAllHooks === true) tell(`disableAllHooks in ${switchFile.path} keeps them from running.`);
  if (level === 'local' && !(await isIgnoredOrOutsideGit(workspace, path)))
    tell(`${name} is meant for you alone; add it to .gitignore.`);
}
