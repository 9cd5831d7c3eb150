import type { Span } from '../markdown/source.ts';
import type { Suppression } from '../markdown/suppressions.ts';
import type { Memory, MemoryFile } from '../project/memory.ts';
import type { Project } from '../project/project.ts';
import type { Severity } from '../types.ts';
import type { Secrets } from './masking.ts';

export interface Edit extends Span {
  text: string;
}

export interface Fix {
  /** Spans of the problem's file. */
  edits: Edit[];
  /** There is one right answer. */
  isSafe: boolean;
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
  /** For a lesser form of the problem. */
  severity?: Severity;
  fix?: Fix;
}

export interface RuleContext<Option extends string = string> {
  memory: Memory;
  project: Project;
  secrets: Secrets;
  ruleIds: readonly string[];
  /** Complete only for unused-suppression, which runs last. */
  unusedSuppressions(): { file: MemoryFile; suppression: Suppression }[];
  /** The value of one of the rule's options, for a file or for the project. */
  option(name: Option, file?: { path: string }): number;
}

/** A small project as path → content. `~/` is the home folder, and `{slug}` the name of its auto-memory folder. */
export type ExampleFiles = Record<
  string,
  string | { repeat: string; times: number } | { text: string; encoding: 'utf16le' }
>;

export interface Example {
  /** Commits that are made before `files` is written. */
  history?: ExampleFiles[];
  files: ExampleFiles;
}

export interface Rule<Option extends string = string> {
  id: string;
  /** `deep` rules run with --deep, and `advice` rules with --advice. */
  group: 'core' | 'drift' | 'deep' | 'advice';
  severity: Severity;
  /** One line. */
  summary: string;
  /** Markdown: why it matters, what is reported and what is left alone. */
  explanation: string;
  options?: Record<Option, { default: number; description: string }>;
  examples: { failing: Example; passing: Example };
  check(context: RuleContext<Option>): Problem[] | Promise<Problem[]>;
}

export const defineRule = <Option extends string = never>(rule: Rule<Option>): Rule => rule;

export const replaceWith = (span: Span, text: string, isSafe: boolean): Fix => ({
  edits: [{ start: span.start, end: span.end, text }],
  isSafe,
});
