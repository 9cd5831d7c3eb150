// The shape that every file in tools/ has. Manifests are read as text, and never run.

import type { State } from '../repository/state.ts';
import type { Span } from '../util/spans.ts';
import type { VersionSupport } from './version-support.ts';

/** One tool. It has the parts that apply to it, and each part names the files that it reads. */
export interface Ecosystem {
  /** As messages spell it. */
  name: string;
  commands?: CommandSupport;
  versions?: VersionSupport;
  packageManager?: PackageManager;
}

/** How a tool is called, and which names a project gives it. */
export interface CommandSupport {
  /** The first words of its commands. */
  programs: readonly string[];
  /** Each kind of name that its commands can use. */
  kinds: readonly NameKind[];
  /** Takes the words after the program. Undefined if a flag makes it impossible to tell what must exist. */
  readCall(args: readonly Word[], program: string): Call | undefined;
  /** Whether this name does not reach the manifest's task without `run`, although that was probably meant. */
  hidesTask?(files: State, manifest: string, name: string): boolean;
  /** The name by which a flag selects the workspace of this manifest. */
  workspaceName?(files: State, manifest: string): string | undefined;
  /** Whether this is the manifest of a workspace's root. */
  isWorkspaceRoot?(files: State, manifest: string): boolean;
}

/** One kind of name that manifests define, such as make's targets or Python's extras. */
export interface NameKind {
  /** What the tool calls it. */
  noun: string;
  /** Kinds of one family get confused: a script becomes a recipe, or a dependency group is taken for an extra. */
  family: 'task' | 'package' | 'dependencies';
  /** The names of the files that define it, the preferred one first. */
  manifests: readonly string[];
  /** `read` also reads the files that a manifest includes, which may have any name. */
  followsIncludes?: boolean;
  /** Those of `manifests` that people keep out of git. */
  personalManifests?: readonly string[];
  /** Set if builds generate the manifest: the names of the files that show this, where a folder has no manifest. */
  generators?: readonly string[];
  /** The manifests that count: that of the working folder, the nearest in or above it, or all in the repository. */
  reach: 'folder' | 'upward' | 'repository';
  read(files: State, manifest: string): Definitions;
  /** The file or folder that the tool takes a name for, when it runs in `folder`. */
  pathFor?(files: State, folder: string, name: string): string | undefined;
  /** Whether any manifest of the repository may define this name, wherever the command runs. */
  isGlobal?(files: State, manifest: string, name: string): boolean;
}

/** A word of a command, or a part of one. */
export interface Word extends Span {
  /** Without quotes. */
  text: string;
  /** The text of the span. */
  written: string;
  /** It follows a flag that is not known, so it may be that flag's value. */
  isUncertain?: boolean;
}

/** A name that a manifest must define for a command to work. */
export interface UsedName extends Word {
  kind: NameKind;
  /** What to write in its place to use another name, where that may be more than the name. */
  spell?(name: string): string;
}

/** What a command asks of a tool. */
export interface Call {
  names: UsedName[];
  /** The folder that a flag selects. */
  folder?: string;
  /** The workspaces that flags select. `*` is all of them, and `//` is their root. */
  workspaces?: string[];
  /** A word that stands where the tool's own commands do, and may be meant as a task. */
  withoutRun?: (UsedName & { isBuiltIn: boolean }) | undefined;
  /** The command uses no name, but fails without a manifest of this kind. */
  requiresManifest?: NameKind;
  /** The command is wrong in a project that uses a rival package manager. */
  requiresThisManager?: boolean;
}

/**
 * The names of one kind in one manifest. The set is closed unless `doubt` opens it. A name that an open set lacks is a
 * fault only if history shows it removed.
 */
export interface Definitions {
  /** Each name with its body, by which it is recognised after a rename. The body is empty if there is none. */
  listed: ReadonlyMap<string, string>;
  /** The names that a remedy may offer, where `listed` holds guesses too. */
  offered?: readonly string[];
  /** The names that are defined, but cannot be called from the command line. */
  internal?: ReadonlySet<string>;
  /** Whether a name works without being listed, as those of a pattern do. */
  accepts?(name: string): boolean;
  /** Why a name that is neither listed nor accepted may work all the same. */
  doubt?(name: string): Doubt | undefined;
}

export interface Doubt {
  /** A fixed phrase. */
  reason: string;
  /**
   * The includes and other lines whose names cannot be seen. A name that is no longer listed may have moved into one
   * that is new. If left out, the manifest was read in full, and the name could only come from outside it.
   */
  unseen?: readonly string[];
  /** The cause for `noteUnchecked`. Left out if the user was told already, or has nothing to mend. */
  notice?: string;
}

/** How to tell that a project installs its dependencies with this tool. */
export interface PackageManager {
  /** Tools that install from the same manifest are rivals: a project uses one of them. */
  manifest: string;
  lockfile: string;
  /** The names of other files that only this tool uses. */
  otherFiles: readonly string[];
  /** Whether the manifest itself says that the project uses this tool. */
  isDeclaredIn(files: State, manifest: string): boolean;
}
