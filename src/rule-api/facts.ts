// All that a rule may ask about one state of a project. docs/rule-api.md is the guide to it.
// Paths are absolute, unless they are said to be "from the root". Nothing is worked out until a rule asks.

import type { Kind } from '../claims/kind.ts';
import type { Formatter } from '../ecosystems/formatters.ts';
import type { Import } from '../loading/contents.ts';
import type { IgnoredScope } from '../loading/ignored-scope.ts';
import type { Load } from '../loading/load.ts';
import type { CLIENT, FIRST_RELEASE_WITH, Release } from '../loading/releases.ts';
import type { Pattern } from '../loading/scope.ts';
import type { Settings } from '../loading/settings.ts';
import type { SettingLocation, SettingsFile } from '../loading/settings-files.ts';
import type { Document } from '../markdown/document.ts';
import type { DeadPattern } from '../memory/dead-patterns.ts';
import type { DescriptionCost } from '../memory/extras-cost.ts';
import type { ImportRepair } from '../memory/import-repairs.ts';
import type { LinkAsText } from '../memory/links-as-text.ts';
import type { Memory } from '../memory/memory.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { RenameSafety } from '../memory/renames.ts';
import type { Secret } from '../memory/secret-shapes.ts';
import type { SwallowedImports } from '../memory/swallowed-imports.ts';
import type { Heading } from '../prose/headings.ts';
import type { Order } from '../prose/orders.ts';
import type { Sentence } from '../prose/sentence.ts';
import type { FileIndex } from '../repository/file-index.ts';
import type { Project } from '../repository/project.ts';
import type { ScopedSection, SuggestedScope } from '../scoping/suggestions.ts';
import type { Tree } from '../tree/tree.ts';
import type { Evidence } from '../types.ts';
import type { Edit, Span } from '../util/spans.ts';
import type { Problem } from './problem.ts';
import type { ReviewFacts } from './review-facts.ts';

export interface Facts {
  memory: MemoryFacts;
  project: ProjectFacts;
  client: ClientFacts;
  settings: SettingsFacts;
  scopes: ScopeFacts;
  imports: ImportFacts;
  prose: ProseFacts;
  history: HistoryFacts;
  sources: SourceFacts;
  secrets: SecretFacts;
  claims: ClaimFacts;
  review: ReviewFacts;
  cost: CostFacts;
}

/** What a launch costs, beyond `memory.launchTokens`. */
interface CostFacts {
  /** The lines for skills, commands and subagents that every launch holds. It reads each definition. */
  descriptions(): DescriptionCost[];
  /** The memory at launch before the change. Undefined without `--staged` or `--since`, and for a merge. */
  launchTokensBefore(): Promise<number | undefined>;
}

/** What the text says about the repository. */
interface ClaimFacts {
  /** The claims of one family that the judge found false, each with its evidence, remedy and fix. */
  falseOf(family: Kind['family']): Promise<Problem[]>;
}

/** The files that Claude Code loads, and those that it passes over. */
type MemoryFacts = Pick<
  Memory,
  | 'files'
  | 'distinct'
  | 'prose'
  | 'authored'
  | 'aboutProject'
  | 'forOtherAgents'
  | 'scoped'
  | 'atLaunch'
  | 'launchTokens'
  | 'readGroups'
  | 'unloaded'
  | 'skips'
  | 'overlaps'
  | 'fileAt'
  | 'reach'
  | 'loadTogether'
  | 'topicsOf'
>;

/** The repository's files, on the disk or at a commit. */
interface ProjectFacts
  extends Pick<
    Project,
    'root' | 'folders' | 'inside' | 'absolute' | 'show' | 'presence' | 'isTracked' | 'withinLimit'
  > {
  tree: Pick<Tree, 'locate' | 'isFile' | 'isLink' | 'textOf'>;
  /** Takes and gives paths from the root. */
  index: Pick<FileIndex, 'filesIn' | 'filesNamed' | 'foldersNamed' | 'endingIn'>;
}

/** The release of Claude Code that is modelled. */
interface ClientFacts {
  release: Release;
  firstReleaseWith: typeof FIRST_RELEASE_WITH;
  limits: typeof CLIENT;
  /** Whether it loads a file with this extension. */
  canImport(path: string): boolean;
}

/** Claude Code's settings files. */
interface SettingsFacts extends Pick<Settings, 'files' | 'excludes' | 'externalApproved' | 'whyDenied'> {
  /** The `file` and `span` of a problem with a key, or with one of its strings. */
  locate(file: SettingsFile, key: string, value?: string): SettingLocation;
  /** Why the client ignores this value of `autoMemoryDirectory`, if it does. */
  whyMemoryFolderIsIgnored(value: string): string | undefined;
}

/** The `paths` of rules: what they match, what is wrong with them, and what they could be. */
export interface ScopeFacts {
  /** Whether a file waits for a read that its `paths` match. */
  isScoped(file: Load): boolean;
  /** What the client makes of patterns as an author writes them. */
  globsOf(patterns: readonly string[]): string[];
  /** The files that globs would match as the scope of `file`, from the root. */
  matching(file: MemoryFile, globs: readonly string[]): string[];
  /** The patterns that match no file. It asks history for the cause. */
  dead(file: MemoryFile): Promise<DeadPattern[]>;
  /** A scope that the author wrote and the client does not see. */
  ignored(file: MemoryFile): IgnoredScope | undefined;
  /** Where `paths` is a YAML list: its patterns, and the items that YAML does not read as text. */
  list(file: MemoryFile): { patterns: string[]; unquotedItems: Span[] };
  /** The edits that replace a pattern and keep the YAML valid, if there are any. */
  rewrite(file: MemoryFile, pattern: Pattern, text: string): Edit[] | undefined;
  /** A scope that fits all of the file's text, judged by the paths and languages that it names. */
  suggested(file: MemoryFile): SuggestedScope | undefined;
  /** The same judgement for each main section. */
  bySection(file: MemoryFile): ScopedSection[];
}

/** What the author of an `@path` meant. Those that the client follows are in `file.content.imports`. */
interface ImportFacts {
  /** The existing file that an import which loads nothing was meant to load. */
  repair(file: MemoryFile, site: Import): ImportRepair | undefined;
  /** How an import of `target` is written in `file`. */
  spell(file: MemoryFile, target: string): string;
  /** The code fences that run on too far, with the imports that they hide. */
  swallowed(file: MemoryFile): SwallowedImports[];
  /** The path that is all of a file's text, as when git checks a symlink out as text. */
  linkAsText(file: MemoryFile): LinkAsText | undefined;
}

/** What the text says. */
interface ProseFacts {
  /** Only the English ones, and none for a file that is largely in another language. */
  sentences(file: MemoryFile): Sentence[];
  headings(file: MemoryFile): Heading[];
  /** Sentences that say to always or never do something, in a form that can be compared. */
  orders(file: MemoryFile): Order[];
  /** Whether a path or name stands for one that the reader is to choose, as `path/to/file.md` does. */
  isPlaceholder(text: string): boolean;
}

/** What git knows. For rules that need `history` or `renames`. */
interface HistoryFacts {
  /** What became of a missing path that `span` names, if history held it. Questions of one tick share their calls of git. */
  lossOf(file: MemoryFile, span: Span, path: string): Promise<Loss | undefined>;
}

interface Loss {
  evidence: Evidence;
  /** "a.ts was renamed to src/a.ts", and the same with its commit. */
  fact: string;
  cause: string;
  successor: string | undefined;
  /** Whether a fix may write the successor. */
  safety: RenameSafety;
}

/** The code and the configuration of its tools. For rules that need `sources`. Paths are from the root. */
interface SourceFacts {
  /** The source files that a memory file is for. */
  reachedBy(file: MemoryFile): string[];
  /** Calls `visit` with the text of each file that can be read. */
  read(paths: readonly string[], visit: (text: string, path: string) => void): void;
  formatters(): Formatter[];
  /** The text of the files that configure git hooks. */
  gitHooks(): string[];
}

interface SecretFacts {
  /** The credentials in a memory file or topic file. */
  in(document: Document): Secret[];
  /** Whether a file exists to hold credentials, as `.env` does. */
  isSecretsFile(path: string): boolean;
}
