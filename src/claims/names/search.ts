// Whether today's code still holds a name.
import type { Project } from '../../repository/project.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { letGitGoOn } from '../../tree/git.ts';
import type { Tree } from '../../tree/tree.ts';
import { groupBy } from '../../util/collections.ts';
import { folded, mayHoldCode, withoutComments, wordFinder } from './code-text.ts';
import { definitionOf } from './definitions.ts';
import { lastWordOf, ownerOf } from './extract.ts';
import { halvesOf, spellingsOf } from './words.ts';

/** Up to this many files, reading them all is quicker than asking git which to read. */
const FEW_FILES = 200;
/** Git makes one pass over a file for each word. Apple's git has no PCRE to speed that up. */
const MOST_WORDS_FOR_GIT = process.platform === 'darwin' ? 12 : 64;
/** Git searches every file, which does not pay for ruling out a small share of them. */
const LEAST_SHARE_FOR_GIT = 0.2;
const LARGEST_FILE = 8_000_000;
const FILES_PER_STEP = 500;
const STEP_NAME = 'Searching sources';

/** Sources hold most names, and data files are often large. */
const sourcesFirst = (paths: readonly string[]) =>
  paths.filter(isSourceFile).concat(paths.filter((path) => !isSourceFile(path)));

const holdsWord = (code: string, word: string) => new RegExp(`\\b${word}\\b`).test(code);

/** Whether a file is where the members of `owner` would be: it defines the owner, or is called after it. */
export const isHomeOf = (owner: string, code: string, path: string): boolean =>
  path.split(/[/.]/).some((part) => folded(part) === folded(owner)) || definitionOf(owner, code, path) !== undefined;

/** For code that holds the last word of `name`, whether it means that name by it. */
function isMeant(name: string, code: string, path: string): boolean {
  const [owner, word] = [ownerOf(name), lastWordOf(name)];
  if (!owner || holdsWord(code, name) || isHomeOf(owner, code, path)) return true;
  // A method may be inherited, and anything may be re-exported.
  return /^[a-z]/.test(word) ? definitionOf(word, code, path) !== undefined : code.includes(`${owner}::{`);
}

/** Whether code holds a name depends only on its lines with these words. */
export const decidingWords = (name: string): string[] => [...name.split('::'), ...spellingsOf(lastWordOf(name))];

/** Strikes names off as files turn out to hold them. */
export class NameSearch {
  readonly missing: Set<string>;
  /** False once a file could not be read, as in a partial clone. */
  isComplete = true;
  private readonly searched = new Set<string>();
  private readonly tree: Tree;

  constructor(
    private readonly project: Project,
    names: Iterable<string>,
  ) {
    this.missing = new Set(names);
    this.tree = project.tree.searchingFor([...this.missing].flatMap(decidingWords));
  }

  async inFiles(paths: readonly string[]): Promise<void> {
    const unread = this.unreadOf(new Set(paths));
    for (let start = 0; start < unread.length && this.missing.size > 0; start += FILES_PER_STEP)
      await this.step(unread.slice(start, start + FILES_PER_STEP), start, unread.length);
  }

  /** Reads files until so few names are left that git can tell which of the other files are worth reading. */
  async everywhere(): Promise<void> {
    const { index, snapshot } = this.project;
    const total = index.files.length;
    let left: readonly string[] =
      this.wordsForGit().length > MOST_WORDS_FOR_GIT ? sourcesFirst(index.files) : index.files;
    let mostWords = total > FEW_FILES ? MOST_WORDS_FOR_GIT : 0;
    while (left.length > 0 && this.missing.size > 0) {
      const words = this.wordsForGit();
      if (words.length <= mostWords && left.length > total * LEAST_SHARE_FOR_GIT) {
        this.project.progress(STEP_NAME, total - left.length, total);
        left = sourcesFirst((await snapshot.grep?.(words).catch(() => undefined)) ?? left);
        // A common word has many holders, so git is asked again once most words have been found.
        mostWords = words.length / 2;
      }
      await this.step(this.unreadOf(left.slice(0, FILES_PER_STEP)), total - left.length, total);
      left = left.slice(FILES_PER_STEP);
    }
  }

  /** Each spelling of a missing name holds one of these. */
  private wordsForGit(): string[] {
    const words = [...this.missing].map(lastWordOf);
    return [...new Set(words.flatMap((word) => (halvesOf(word).length > 0 ? halvesOf(word) : word)))];
  }

  private unreadOf(paths: Iterable<string>): string[] {
    const { project, searched } = this;
    return [...paths].filter((path) => !searched.has(path) && project.index.hasFile(path) && mayHoldCode(path));
  }

  private async step(paths: readonly string[], done: number, total: number): Promise<void> {
    if (paths.length === 0) return;
    const { project } = this;
    project.progress(STEP_NAME, done, total);
    this.tree.prefetch(paths.map((path) => project.absolute(path)));
    this.search(paths);
    await letGitGoOn();
  }

  /** An editor asks after each keystroke, nearly always for the same names in the same files. */
  private search(paths: readonly string[]): void {
    const { project, missing } = this;
    const git = project.history.source?.log.git;
    const stampOf = (path: string) => this.tree.stampOf(project.absolute(path));
    const read = (some: readonly string[]) => {
      this.read(some);
      return { left: new Set(missing), isComplete: this.isComplete };
    };
    // A question that can be cancelled is one of many. A single audit has no use for the stamps.
    const stamps = git?.signal ? paths.map(stampOf) : [];
    const [stamped, others] = [paths.filter((_, at) => stamps[at]), paths.filter((_, at) => !stamps[at])];
    if (git && stamped.length > 0) {
      const question = ['names', [...missing].join(), String(this.isComplete), ...paths, ...stamps];
      const { left, isComplete } = git.keepSync(question, () => read(stamped));
      for (const name of missing) if (!left.has(name)) missing.delete(name);
      for (const path of stamped) this.searched.add(path);
      this.isComplete = isComplete;
    }
    if (others.length > 0) this.read(others);
  }

  private read(paths: readonly string[]): void {
    const { project, missing, tree } = this;
    const spellings = [...missing].flatMap((name) => spellingsOf(lastWordOf(name)).map((word) => ({ name, word })));
    const bySpelling = groupBy(spellings, ({ word }) => word);
    const find = wordFinder(bySpelling.keys());
    const namesIn = (text: string) =>
      [...find(text)].flatMap((word) => bySpelling.get(word) ?? []).filter(({ name }) => missing.has(name));
    for (const path of paths) {
      if (missing.size === 0) return;
      this.searched.add(path);
      const absolute = project.absolute(path);
      const text = tree.textOf(absolute, LARGEST_FILE);
      if (text === undefined && !tree.isLink(absolute) && !tree.isFile(absolute)) this.isComplete = false;
      if (!text || namesIn(text).length === 0) continue;
      const code = withoutComments(text, path);
      for (const { name } of namesIn(code)) if (isMeant(name, code, path)) missing.delete(name);
    }
  }
}
