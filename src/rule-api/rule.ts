import type { MemoryFile } from '../memory/memory-file.ts';
import type { Severity } from '../types.ts';
import type { Edit, Span } from '../util/spans.ts';
import type { RuleContext } from './context.ts';

export interface Fix {
  /** Spans of the problem's file. */
  edits: Edit[];
  /** The author can have meant nothing else. */
  isSafe: boolean;
}

/** A row in the report's table of sizes. */
export interface Size {
  amount: number;
  limit: number;
  unit: 'line' | 'token';
  /** What has this size, such as "every session". Default: the problem's file. */
  of?: string;
  /** `memlint split` takes the problem's file, and may make it smaller. */
  canSplit?: boolean;
}

/** What a rule reports. The engine adds the position, the severity and the name of the file. */
export interface Problem {
  /** A memory file, or any other file with the text that `span` refers to. */
  file: MemoryFile | { path: string; text?: string };
  /** Left out for a problem with the file as a whole. */
  span?: Span;
  /** Default: the text of the span. It identifies the finding in baselines, so it should not hold counts. */
  value?: string;
  /** Takes the place of `value` when two states of a project are compared. Never shown. */
  identity?: string;
  /** What happens to the user. */
  message: string;
  /** The evidence. */
  cause: string;
  notes?: string[];
  remedy: string;
  /** Default: the rule's. Set it for a lesser form of the problem. */
  severity?: Severity;
  fix?: Fix;
  /** For a problem that is only a size over its limit. */
  size?: Size;
  /** Names the part of the file, such as one directory tree, whose problems the report shows as one block. */
  part?: string;
  /** For a note about the whole project: the one line that the report shows in place of its position and message. */
  brief?: string;
}

/** A small project as path → content. `~/` is the home folder, and `{slug}` the name of its auto-memory folder. */
type ExampleFiles = Record<string, string | { repeat: string; times: number } | { text: string; encoding: 'utf16le' }>;

export interface Example {
  /** Commits that are made before `files` is written. */
  history?: ExampleFiles[];
  files: ExampleFiles;
}

/**
 * What a rule draws on beyond the memory files. Where a run lacks it, the rule's silence proves nothing, so its
 * suppressions and baseline entries are not called unused.
 */
export type Need =
  /** Its findings rest on git history. The engine starts it early, so that git works while other rules run. */
  | 'history'
  /** It asks history only to name a cause. It starts early too, and a shallow clone hides none of its findings. */
  | 'renames'
  /** The user's own memory, which `--scope project` leaves out. */
  | 'personal-files'
  | 'manifests'
  /** The text of source or configuration files, so that an edit of any file can change its findings. */
  | 'sources'
  /** Which suppression comments the other rules used. It runs last. */
  | 'suppressions';

export interface Rule<Option extends string = string> {
  id: string;
  /** `deep` rules run with --deep, and `advice` rules with --advice. */
  group: 'core' | 'drift' | 'deep' | 'advice';
  severity: Severity;
  needs?: readonly Need[];
  /** An error or a warning makes its file `stale`. Without this, the file only needs review. */
  freshness?: 'stale';
  /** Its findings are about wasted context, so a full report drops them before what is false or never loads. */
  concern?: 'cost';
  /** One line. */
  summary: string;
  /** Markdown: why it matters, what is reported and what is left alone. */
  explanation: string;
  options?: Record<Option, { default: number; description: string }>;
  /** A top-level key of the configuration that sets the options too. */
  optionsKey?: 'budgets';
  examples: { failing: Example; passing: Example };
  check(context: RuleContext<Option>): Problem[] | Promise<Problem[]>;
}

export const defineRule = <Option extends string = never>(rule: Rule<Option>): Rule => rule;

export const replaceWith = (span: Span, text: string, isSafe: boolean): Fix => ({
  edits: [{ start: span.start, end: span.end, text }],
  isSafe,
});
