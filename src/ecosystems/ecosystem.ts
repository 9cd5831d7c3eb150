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
  /** Whether the tool runs its own command of this name, although the manifest has a task that was probably meant. */
  hidesTask?(files: State, manifest: string, name: string): boolean;
  /** The name by which a flag selects the workspace of this manifest. */
  workspaceName?(files: State, manifest: string): string | undefined;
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
  /** The manifests that count: that of the working folder, the nearest in or above it, or all in the repository. */
  reach: 'folder' | 'upward' | 'repository';
  read(files: State, manifest: string): Definitions;
}

/** A word of a command, or a part of one. */
export interface Word extends Span {
  /** Without quotes. */
  text: string;
  /** The text of the span. */
  written: string;
}

/** A name that a manifest must define for a command to work. */
export interface UsedName extends Word {
  kind: NameKind;
}

/** What a command asks of a tool. */
export interface Call {
  names: UsedName[];
  /** The folder that a flag selects. */
  folder?: string;
  /** The workspaces that flags select. `*` is all of them. */
  workspaces?: string[];
  /** One of the tool's own commands, called as a task of its name would be. */
  builtIn?: UsedName;
  /** The command uses no name, but fails without a manifest of this kind. */
  requiresManifest?: NameKind;
  /** The command is wrong in a project that uses a rival package manager. */
  requiresThisManager?: boolean;
}

/** The names of one kind in one manifest. */
export interface Definitions {
  /** Each name with its body, by which it is recognised after a rename. The body is empty if there is none. */
  listed: ReadonlyMap<string, string>;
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
