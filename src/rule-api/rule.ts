import type { Severity } from '../types.ts';
import type { RuleContext } from './context.ts';
import type { Problem } from './problem.ts';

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
  /** Each is an upper limit. One without a default is `Infinity` until it is set. */
  options?: Record<Option, { default?: number; description: string }>;
  /** A top-level key of the configuration that sets the options too. */
  optionsKey?: 'budgets';
  examples: { failing: Example; passing: Example };
  check(context: RuleContext<Option>): Problem[] | Promise<Problem[]>;
}

export const defineRule = <Option extends string = never>(rule: Rule<Option>): Rule => rule;
