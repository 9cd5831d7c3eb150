/** What memlint analyses at most. docs/limits.md explains each figure. */
export const LIMITS = {
  /** Characters of one file that are parsed as Markdown. */
  parsedCharacters: 1_000_000,
  /** Quotes and lists inside each other. */
  nesting: 40,
  /** Lines in a row without a blank one, such as the items of one list. */
  blockLines: 10_000,
  /** Lines of one quote that go on without a `>`. */
  quoteBreaks: 50,
  /** Characters of one line, and emphasis and link marks in it, up to which its markup decides what is an import. */
  inlineCharacters: 10_000,
  inlineMarks: 500,
  frontmatterCharacters: 64_000,
  yamlAliases: 100,
  patternCharacters: 1_000,
  /** `**` in one pattern. Matching takes time to the power of their number. */
  patternDoubleStars: 4,
  pathCharacters: 4_096,
  /** Imports, paths and commands that are checked in one file, of each kind. */
  referencesPerFile: 2_000,
  listingSeconds: 10,
  settingsBytes: 2 * 1024 * 1024,
  projectFiles: 1_000_000,
  historyCommits: 20_000,
  /** Old versions that a comparison fetches into a partial clone at once. */
  fetchedVersions: 2_000,
  findingsPerRuleAndFile: 200,
} as const;

/** Whether a glob is small enough to be matched in reasonable time. */
export const isTamePattern = (pattern: string): boolean =>
  pattern.length <= LIMITS.patternCharacters && pattern.split('**').length <= LIMITS.patternDoubleStars + 1;
