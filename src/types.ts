// The public shapes. Fields may be added, never changed: programs depend on them.

export type Severity = 'error' | 'warning' | 'info';
export type Level = 'managed' | 'user' | 'project' | 'local' | 'auto';

export interface CommonOptions {
  /** The working folder. Default: that of the process. */
  cwd?: string;
  /** The Claude Code release to model, such as `2.1.83`. Default: the newest recorded. */
  claudeVersion?: string;
  /** `project` leaves out user, managed, auto-memory and ancestor files. Default: `all`. */
  scope?: 'all' | 'project';
  /** A configuration file, in place of the project's `.memlint.yaml`. */
  config?: string;
  /** Folders that Claude Code is given with its own `--add-dir`. */
  addDirs?: readonly string[];
  /** Where HOME, CLAUDE_CONFIG_DIR and MEMLINT_MANAGED_DIR are read. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
}

export interface AuditOptions extends CommonOptions {
  /** Files or folders to report on. Default: the whole project. */
  paths?: readonly string[];
  /** Levels that win over the configuration, by rule id. */
  rules?: Readonly<Record<string, Severity | 'off'>>;
  /** Switches on the rules that read all source text. */
  deep?: boolean;
  /** Switches on the advice rules. */
  advice?: boolean;
  /** Reports only what is new since the merge base with this git ref. Implies the scope `project`. */
  since?: string;
  /** Reports only what the git index adds to HEAD. Implies the scope `project`. */
  staged?: boolean;
  /** A baseline in place of `.memlint-baseline.json`, or false for none. */
  baseline?: string | false;
}

export interface ExplainOptions extends CommonOptions {
  /** Files whose reading is explained. They need not exist. `CLAUDE.md:12` asks for the claims on that line. */
  files?: readonly string[];
  /** Adds the text of each file as Claude gets it. */
  text?: boolean;
}

/** What decides a claim. A commit is a full id, or null for what is not committed yet. A field that is unknown is left out. */
export interface Evidence {
  /** The file or folder that the claim is about, or that defines what it names. */
  target?: string;
  writtenIn?: string | null;
  lastHeldIn?: string | null;
  brokenIn?: string | null;
  /** What became of the target. With `edited`, it is still there, but says something else. */
  change?: 'deleted' | 'renamed' | 'split' | 'merged' | 'replaced' | 'edited';
  /** The path, name or version that took its place. */
  successor?: string;
  /** Where its parts went, if it has no one successor. */
  parts?: string[];
}

/** Paths are relative to the working folder when they are inside the project, and absolute otherwise. */
export interface Finding {
  rule: string;
  severity: Severity;
  file: string;
  /** Lines and columns start at 1 and refer to the file on disk. */
  line: number;
  column: number;
  /** The offending text as written; empty when the finding is about the whole file. */
  value: string;
  /** What happens to the user. */
  message: string;
  /** The evidence. */
  cause: string;
  notes: string[];
  remedy: string;
  /** For a false statement, or a pattern or an import that history broke: `cause` as data. */
  evidence?: Evidence;
}

export interface AuditedFile {
  path: string;
  level: Level;
  loads: 'launch' | 'on-read' | 'never';
  lines: number;
  /** An estimate, like every token count. */
  tokens: number;
  freshness: 'fresh' | 'needs-review' | 'stale';
  freshnessReason: string;
}

export interface FileState {
  loads: AuditedFile['loads'];
  tokens: number;
  /** How many files of the project it loads for. */
  reach: number;
}

export interface FileChange {
  path: string;
  /** It starts or stops loading, loads for other files or at another time, or changes only in size. */
  kind: 'starts' | 'stops' | 'reach' | 'size';
  before: FileState;
  after: FileState;
}

export interface ContextChange {
  /** The commit compared with; null before the first one. */
  base: string | null;
  launchTokens: { before: number; after: number };
  files: FileChange[];
}

export interface AuditResult {
  schema: 1;
  claudeVersion: string;
  findings: Finding[];
  files: AuditedFile[];
  /** With `since` or `staged`: what the change does to what Claude loads. */
  change?: ContextChange;
  /** What could not be checked, and why. */
  notices: string[];
  summary: { errors: number; warnings: number; infos: number; baselined: number; launchTokens: number };
}

export interface LoadedFile {
  path: string;
  level: Level;
  reason: string;
  lines: number;
  tokens: number;
  importedBy?: string;
  /** The pattern in `paths` that the file being read matched. */
  pattern?: string;
  text?: string;
}

export interface UnloadedFile {
  path: string;
  reason: string;
}

/** A piece of evidence that a review recorded, as it stands today. */
export interface ExplainedPin {
  /** `lapsed`: most of the code that it covers has changed. `unknown`: its file cannot be read here. */
  state: 'holds' | 'broken' | 'lapsed' | 'unknown';
  path: string;
  line?: number | undefined;
  /** The code that was cited, and for a broken pin the code that most likely took its place. */
  quote?: string | undefined;
  now?: string | undefined;
  /** For a broken pin: what broke it is not committed yet, or is the change that is being compared. */
  isUncommitted?: boolean;
  /** All of that in words. */
  text: string;
}

/** What a model said of one statement, or what a person put in its place. */
export interface ExplainedAnswer {
  verdict: 'true' | 'false' | 'unsure' | 'no-claim' | 'overruled';
  /** The words that it is about. Left out for the passage as a whole. */
  says?: string;
  /** What should stand in their place. */
  correction?: string;
  reason?: string;
  /** False once one of its pins is broken or has lapsed. */
  stands: boolean;
  pins: ExplainedPin[];
}

export interface ExplainedPassage {
  /** Where it starts. */
  line: number;
  /** `due`: it has no answer for its present words, or one that no longer stands. */
  state: 'answered' | 'due';
  answers: ExplainedAnswer[];
}

export interface ExplainedLine {
  file: string;
  line: number;
  claims: {
    kind: 'path' | 'command' | 'version' | 'name';
    text: string;
    /** `unknown`: the evidence does not decide it. `excused`: the text does not say that it is true today. */
    verdict: 'holds' | 'false' | 'unknown' | 'excused';
    reason: string;
    evidence?: Evidence;
  }[];
  /** The passage that holds the line, with what a review said of it. A heading or a blank line is in none. */
  passage?: ExplainedPassage;
}

export interface ExplainedFile {
  path: string;
  /** `on-request` is for a topic file of a MEMORY.md, which Claude opens by itself. */
  loads: AuditedFile['loads'] | 'on-request';
  reason: string;
  /** What Claude gets when it loads; 0 for a file that the client passes over. */
  lines: number;
  tokens: number;
  /** For a file that waits for a read: how many files of the project load it. */
  reach?: number;
  /** Those of its `paths`, where the client heeds them. For a `!` pattern, `files` are those that it takes away. */
  patterns: { pattern: string; files: number; examples: string[]; note?: string }[];
  /** What it imports, directly or not. */
  imports: LoadedFile[];
  skippedImports: UnloadedFile[];
  remedy?: string;
  text?: string;
}

export interface ExplainResult {
  schema: 1;
  claudeVersion: string;
  launch: LoadedFile[];
  /** In the order asked. `notMatched` holds the scoped rules that the read does not load. */
  onRead: { file: string; loads: LoadedFile[]; notMatched: UnloadedFile[] }[];
  /** All that loads later: nested files, scoped rules and the memory of subagents. */
  onDemand: LoadedFile[];
  notLoaded: UnloadedFile[];
  /** For each `FILE:LINE` that was asked about. */
  lines?: ExplainedLine[];
  /** For each file asked about that is itself memory, or looks like it: whether and when it loads. */
  memoryFiles?: ExplainedFile[];
  notices: string[];
}
