// Whether today's code still holds a name.
import type { Project } from '../../repository/project.ts';
import { letGitGoOn } from '../../tree/git.ts';
import type { Tree } from '../../tree/tree.ts';
import { groupBy } from '../../util/collections.ts';
import { folded, mayHoldCode, withoutComments, wordFinder } from './code-text.ts';
import { definitionOf } from './definitions.ts';
import { lastWordOf, ownerOf } from './extract.ts';
import { halvesOf, spellingsOf } from './words.ts';

/** Up to this many files, reading them all is quicker than asking git which to read. */
const FEW_FILES = 200;
/** Git makes one pass over a file for each word. */
const MOST_WORDS_FOR_GIT = 12;
const LARGEST_FILE = 8_000_000;
const FILES_PER_STEP = 500;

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
    const { project, missing, searched } = this;
    const fresh = [...new Set(paths)].filter(
      (path) => !searched.has(path) && project.index.hasFile(path) && mayHoldCode(path),
    );
    for (let start = 0; start < fresh.length && missing.size > 0; start += FILES_PER_STEP) {
      project.progress('Reading sources', start, fresh.length);
      const step = fresh.slice(start, start + FILES_PER_STEP);
      this.tree.prefetch(step.map((path) => project.absolute(path)));
      this.search(step);
      await letGitGoOn();
    }
  }

  async everywhere(): Promise<void> {
    const { index, snapshot } = this.project;
    const words = [
      ...new Set(
        [...this.missing].map(lastWordOf).flatMap((word) => (halvesOf(word).length > 0 ? halvesOf(word) : word)),
      ),
    ];
    if (words.length === 0) return;
    const asksGit = index.files.length > FEW_FILES && words.length <= MOST_WORDS_FOR_GIT;
    const holders = asksGit ? await snapshot.grep?.(words).catch(() => undefined) : undefined;
    await this.inFiles(holders ?? index.files);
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
