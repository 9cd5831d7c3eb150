// What the loader finds out about one file: how it loads, or why it does not.

import type { SentText } from '../markdown/sent-text.ts';
import type { Level } from '../types.ts';
import type { Content, Import } from './contents.ts';

/** `instructions` is a CLAUDE.md of any level, `index` a MEMORY.md, and `setting` the managed `claudeMd`. */
export type LoadKind = 'instructions' | 'rule' | 'agents' | 'import' | 'index' | 'setting';

/** One way in which a file gets into the context. */
export interface Load {
  /** The name under which the client sends it. */
  path: string;
  level: Level;
  kind: LoadKind;
  content: Content;
  sent: SentText;
  /** For an imported file: the file that imports it, and the `@path` there. */
  via?: { importer: Load; site: Import };
  /** The folder that `paths` starts from. Set only where the client heeds `paths`: in rules and their imports. */
  base?: string;
  /** For nested memory: it loads when Claude reads a file below this folder. */
  folder?: string;
  /** For an index, the subagent that alone gets it. */
  subagent?: string | undefined;
}

export type SkipCause =
  | 'excluded'
  | 'denied'
  | 'external'
  | 'type'
  | 'empty'
  | 'too-large'
  | 'unreadable'
  | 'dangling'
  | 'special'
  | 'hidden'
  | 'too-deep'
  | 'repeated'
  | 'switched-off'
  | 'misplaced'
  | 'added-folder';

/** A file that the client passes over. */
export interface Skip {
  path: string;
  level: Level;
  kind: LoadKind;
  cause: SkipCause;
  /** The cause, as a sentence for the user. */
  reason: string;
  via?: Load['via'];
  /** The path under which it would load. With neither this nor `remedy`, it may not be meant as memory at all. */
  shouldBe?: string | undefined;
  remedy?: string | undefined;
}

/** How many imports lead to a file. */
export const hopsOf = (load: Pick<Load, 'via'>): number => (load.via ? 1 + hopsOf(load.via.importer) : 0);

/** The file at which the chain of imports to a load starts. */
export const rootOf = (load: Load): Load => (load.via ? rootOf(load.via.importer) : load);

/** Whether a load waits for a read that its `paths` match. */
export const isScoped = (load: Load): boolean => load.base !== undefined && load.content.scope !== undefined;
