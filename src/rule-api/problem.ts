// What a rule reports.
import type { TextFile } from '../memory/memory-file.ts';
import type { Evidence, ExplainedPin, Severity } from '../types.ts';
import type { Edit, Span } from '../util/spans.ts';

export interface Fix {
  /** Spans of the problem's file. */
  edits: Edit[];
  /** The author can have meant nothing else. */
  isSafe: boolean;
}

/** A row in the report's table of sizes. A size that grows is a new finding, in a comparison and under a baseline. */
export interface Size {
  amount: number;
  limit: number;
  unit: 'line' | 'token';
  /** The part that is the same on every machine, which is what may not grow. Default: all of it. */
  shared?: number;
  /** What has this size, such as "every session". Default: the problem's file. */
  of?: string;
  /** `memlint split` takes the problem's file, and may make it smaller. */
  canSplit?: boolean;
}

/** What a rule reports. The engine adds the position, the severity and the name of the file. */
export interface Problem {
  /** A memory file, or any other file with the text that `span` refers to. */
  file: TextFile | { path: string; text?: string };
  /** Left out for a problem with the file as a whole. */
  span?: Span;
  /** Default: the text of the span. It identifies the finding in baselines, so it should not hold counts. */
  value?: string;
  /** Takes the place of `value` when two states of a project are compared. Never shown. */
  identity?: string;
  /** What happens to the user. */
  message: string;
  /** For a message with a figure or a name: the part that all of its kind share, and the rest. Reports group by it. */
  headline?: string;
  detail?: string;
  /** The evidence, in words. */
  cause: string;
  evidence?: Evidence | undefined;
  /** The cause for a row of a report: it names its subject, and leaves out the commit of the evidence. */
  fact?: string | undefined;
  notes?: string[];
  remedy: string;
  /** The remedy in words that fit all problems of its kind. A block of a report gives it once, in place of each one's own. */
  commonRemedy?: string | undefined;
  /** Default: the rule's. Set it for a lesser form of the problem. */
  severity?: Severity | undefined;
  fix?: Fix | undefined;
  /** For a statement that a review judged, whose words are `value`: the pins against it, or those that broke. */
  pins?: ExplainedPin[];
  /** For a problem that is only a size over its limit. */
  size?: Size;
  /** Names the part of the file, such as one directory tree, whose problems the report shows as one block. */
  part?: string | undefined;
  /** For a note about the whole project: the one line that the report shows in place of its position and message. */
  brief?: string;
}

export const replaceWith = (span: Span, text: string, isSafe: boolean): Fix => ({
  edits: [{ start: span.start, end: span.end, text }],
  isSafe,
});

/** A message whose second part differs from one problem to the next, so that a report can give the first part once. */
export const inTwoParts = (headline: string, joint: string, detail: string) => ({
  message: headline + joint + detail,
  headline,
  detail,
});
