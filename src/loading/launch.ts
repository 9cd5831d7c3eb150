import { homedir } from 'node:os';
import type { Repository } from '../tree/find-repository.ts';
import type { Environment } from '../tree/git.ts';
import type { Tree } from '../tree/tree.ts';
import { fromNative, join, resolve } from '../util/paths.ts';
import type { Release } from './releases.ts';

/** The places outside a project from which memory loads. */
interface PersonalPlaces {
  home: string;
  /** `~/.claude`, unless CLAUDE_CONFIG_DIR moves it. */
  configFolder: string;
  /** `~/.claude.json`, which records what the user has approved. */
  stateFile: string;
  managedFolder: string;
  env: Environment;
}

/** All that decides what a session loads. */
export interface Launch {
  tree: Tree;
  /** The real path of the folder in which Claude Code starts. */
  cwd: string;
  /** The folders of `--add-dir`, absolute. */
  addedFolders: readonly string[];
  /** Folders whose MEMORY.md is to be read, although it may belong to another project. */
  otherIndexFolders: readonly string[];
  repository: Repository | undefined;
  release: Release;
  /** Undefined to model the project alone. */
  personal: PersonalPlaces | undefined;
  /** Lets the user's own switches turn memory off too. An audit leaves this out, or it would check nothing. */
  heedsAllSwitches?: boolean | undefined;
}

const MANAGED_FOLDERS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: '/Library/Application Support/ClaudeCode',
  win32: 'C:/Program Files/ClaudeCode',
};

export function personalPlaces(env: Environment, cwd: string, platform = process.platform): PersonalPlaces {
  const absolute = (path: string) => resolve(cwd, fromNative(path, platform === 'win32' ? '\\' : '/'));
  const home = absolute((platform === 'win32' ? env.USERPROFILE || env.HOME : env.HOME) || homedir());
  const movedFolder = env.CLAUDE_CONFIG_DIR ? absolute(env.CLAUDE_CONFIG_DIR) : undefined;
  return {
    home,
    configFolder: movedFolder ?? join(home, '.claude'),
    stateFile: join(movedFolder ?? home, '.claude.json'),
    managedFolder: absolute(env.MEMLINT_MANAGED_DIR || (MANAGED_FOLDERS[platform] ?? '/etc/claude-code')),
    env,
  };
}
