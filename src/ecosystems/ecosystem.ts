// The shape that every file in tools/ has. Manifests are read as text, and never run.

import type { Span } from '../util/spans.ts';
import type { ManifestFiles } from './manifest-files.ts';
import type { VersionSupport } from './version-support.ts';

/** One tool. It has the parts that apply to it, and each part names the files that it reads. */
export interface Ecosystem {
  /** As messages spell it. */
  name: string;
  commands?: CommandSupport;
  versions?: VersionSupport;
  packageManager?: PackageManager;
}

/** How a tool is called, and which tasks (scripts, targets, recipes) a project gives it. */
export interface CommandSupport {
  /** The first words of its commands. */
  programs: readonly string[];
  /** The names of the files that define tasks, the preferred one first. It also reads the files that they include. */
  manifests: readonly string[];
  /** Whether it looks in the folders above when the working folder has no manifest. */
  searchesUpward: boolean;
  /** What it calls a task. */
  taskNoun: string;
  /** Takes the words after the program. Undefined if a flag makes it impossible to tell what must exist. */
  readCall(args: readonly Word[]): Call | undefined;
  readTasks(files: ManifestFiles, manifest: string): Tasks;
  /** The name by which a flag selects the workspace of this manifest. */
  workspaceName?(files: ManifestFiles, manifest: string): string | undefined;
}

/** A word of a command, without its quotes. */
export interface Word extends Span {
  text: string;
}

/** What a command asks of a tool. */
export interface Call {
  /** The tasks that must be defined. */
  tasks: Word[];
  /** The tool would also run the binary of a dependency in place of a task. */
  mayBeBinary?: boolean;
  /** The folder that a flag selects. */
  folder?: string;
  /** The workspace that a flag selects, or `*` for all. */
  workspace?: string;
  /** The command is wrong in a project that uses a rival package manager. */
  requiresThisManager?: boolean;
}

/** The tasks of one manifest. */
export interface Tasks {
  /** Those that can be suggested to the user. */
  names: string[];
  /** Also knows the tasks that `names` cannot list, such as those of a pattern. */
  defines(name: string): boolean;
  /** If false, the manifest may define any other name too. */
  isComplete: boolean;
  /** The cause for `noteUnchecked` when an incomplete list stops a check. Left out if the user was told already. */
  whyIncomplete?: string;
  hasDependency?(name: string): boolean;
}

/** How to tell that a project installs its dependencies with this tool. */
export interface PackageManager {
  /** Tools that install from the same manifest are rivals: a project uses one of them. */
  manifest: string;
  lockfile: string;
  /** The names of other files that only this tool uses. */
  otherFiles: readonly string[];
  /** Whether the manifest itself says that the project uses this tool. */
  isDeclaredIn(files: ManifestFiles, manifest: string): boolean;
}
