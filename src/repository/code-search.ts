// Which file of today's code holds something. After an earlier search, only the files that changed since are read.
import { keyOf } from '../cache/fact-cache.ts';
import { pathsOf } from '../tree/changes.ts';
import { letGitGoOn, splitFields } from '../tree/git.ts';
import { mayHoldCode, withoutComments } from '../util/code-text.ts';
import { batched, groupBy, remember, uniqueBy } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import { wordFinder } from '../util/word-finder.ts';
import type { Project } from './project.ts';
import { isSourceFile } from './sources.ts';

export interface Sought {
  /** All that the answer depends on, apart from the files. */
  key: string;
  /** Code that holds it has one of these as a whole word. */
  words: readonly string[];
  /** Takes a path from the root. Default: every file with code. */
  covers?(path: string): boolean;
  /** The code has no comments, and each of its characters is one byte of the file. */
  isIn(code: string, path: string): boolean;
}

/** A path from the root, and which of the words it holds. */
type Holder = [path: string, word: number];

/** What a search found in the state that `commit` is with other contents for the `uncommitted` files. */
interface Fact {
  commit: string;
  uncommitted: string[];
  /** By a digest of the key, which may hold a credential. Null if no file holds it. */
  holders: Record<string, Holder | null>;
}

const SUBJECT = ['holders'];
const LARGEST_FILE = 8_000_000;
const FILES_PER_STEP = 200;

class CodeSearch {
  private readonly found = new Map<string, Holder | null>();
  private readonly stored: Fact | undefined;
  /** The sources that could not be read, as in a partial clone. */
  readonly unread = new Set<string>();

  constructor(private readonly project: Project) {
    this.stored = project.cache.recall<Fact>(SUBJECT);
  }

  async holderOf(sought: Sought): Promise<Holder | null | undefined> {
    if (!this.found.has(sought.key)) await this.searchTogether([sought]);
    return this.found.get(sought.key);
  }

  private readonly searchTogether = batched(async (asked: Sought[]) => {
    const { project, found } = this;
    const { files } = project.index;
    const uncommitted = project.history.steps().then((steps) => pathsOf(steps.flat()));
    const changed = this.stored && (await this.changedSince(this.stored, await uncommitted));
    const [absent, open] = [new Set<Sought>(), new Set<Sought>()];
    for (const sought of uniqueBy(asked, ({ key }) => key)) {
      const known = changed && this.stored?.holders[keyOf([sought.key])];
      if (known && !changed.has(known[0]) && project.index.hasFile(known[0])) found.set(sought.key, known);
      else (known === null ? absent : open).add(sought);
    }
    const wanted = new Set([...absent, ...open]);
    await this.search(
      wanted,
      [...(changed ?? [])].filter((path) => project.index.hasFile(path)),
    );
    for (const sought of absent) wanted.delete(sought);
    // Sources hold most names, and data files are often large.
    if (wanted.size > 0)
      await this.search(wanted, [...files.filter(isSourceFile), ...files.filter((path) => !isSourceFile(path))]);
    for (const { key } of asked) found.set(key, found.get(key) ?? null);
    await this.save(await uncommitted);
  });

  private async tip(): Promise<string | undefined> {
    const timeline = await this.project.history.timeline();
    return timeline.commitAt(timeline.length - 1);
  }

  /** Undefined if git cannot tell. */
  private async changedSince({ commit, uncommitted: then }: Fact, now: string[]): Promise<Set<string> | undefined> {
    const [git, tip] = [this.project.history.source?.git, await this.tip()];
    if (!git || !tip) return undefined;
    const args = ['diff-tree', '-r', '-z', '--name-only', '--no-renames', commit, tip, '--'];
    const listed = commit === tip ? '' : await git.run(args).catch(() => undefined);
    return listed === undefined ? undefined : new Set([...splitFields(listed), ...then, ...now]);
  }

  private async save(uncommitted: string[]): Promise<void> {
    const { project } = this;
    const commit = await this.tip();
    if (this.unread.size > 0 && [...this.found.values()].includes(null))
      project.notices.add('Names in code were not checked in full: some source files could not be read.');
    if (!commit || this.unread.size > 0 || !project.history.knowsChanges || project.snapshot.isEarlier) return;
    const holders = Object.fromEntries([...this.found].map(([key, holder]) => [keyOf([key]), holder]));
    project.cache.keep<Fact>(SUBJECT, { commit, uncommitted, holders });
  }

  /** Strikes off `wanted` what the files turn out to hold. */
  private async search(wanted: Set<Sought>, all: readonly string[]): Promise<void> {
    if (wanted.size === 0) return;
    const { project } = this;
    const tests = [...wanted].flatMap(({ covers }) => covers ?? []);
    const isCovered = (path: string) => tests.length < wanted.size || tests.some((covers) => covers(path));
    const paths = all.filter((path) => mayHoldCode(path) && isCovered(path));
    const unreadable: string[] = [];
    let read = this.readerFor(wanted);
    for (let start = 0, sought = wanted.size; start < paths.length && wanted.size > 0; start += FILES_PER_STEP) {
      if (wanted.size < sought) [read, sought] = [this.readerFor(wanted), wanted.size];
      const some = paths.slice(start, start + FILES_PER_STEP);
      project.progress('Searching sources', start, paths.length);
      project.tree.prefetch(some.map((path) => project.absolute(path)));
      for (const path of some) {
        const bytes = project.tree.peek(project.absolute(path), LARGEST_FILE);
        if (bytes) read(path, bytes);
        else unreadable.push(path);
      }
      await letGitGoOn();
      project.history.source?.git?.signal?.throwIfAborted();
    }
    if (wanted.size > 0 && unreadable.length > 0) await this.readFromGit(unreadable, read);
  }

  /** Git can give an unchanged file that cannot be opened, such as one whose name is not UTF-8. */
  private async readFromGit(paths: readonly string[], read: (path: string, bytes: Buffer) => void): Promise<void> {
    const left = new Set(paths);
    await this.project.history.ask((past) => {
      const byId = groupBy(paths, (path) => past.idAt(path, past.now) ?? '');
      return past.contents.scan([...byId.keys()], ({ id, bytes }) => {
        for (const path of byId.get(id) ?? []) {
          read(path, bytes);
          left.delete(path);
        }
      });
    });
    for (const path of left) if (isSourceFile(path) && !path.includes('\ufffd')) this.unread.add(path);
  }

  private readerFor(wanted: Set<Sought>): (path: string, bytes: Buffer) => void {
    const words = [...wanted].flatMap((sought) => sought.words.map((word, at) => ({ sought, word, at })));
    const byWord = groupBy(words, ({ word }) => word);
    const wordsIn = wordFinder(byWord.keys());
    return (path, bytes) => {
      const candidatesIn = (contents: Buffer) =>
        wordsIn(contents)
          .flatMap((word) => byWord.get(word) ?? [])
          .filter(({ sought }) => wanted.has(sought) && (sought.covers?.(path) ?? true));
      const isUtf16 = (bytes[0] ?? 0) >= 0xfe;
      if (!isUtf16 && candidatesIn(bytes).length === 0) return;
      const code = withoutComments((isUtf16 ? Buffer.from(decodeText(bytes)) : bytes).toString('latin1'), path);
      for (const { sought, at } of candidatesIn(Buffer.from(code, 'latin1')))
        if (wanted.has(sought) && sought.isIn(code, path)) {
          this.found.set(sought.key, [path, at]);
          wanted.delete(sought);
        }
    };
  }
}

const searches = new WeakMap<Project, CodeSearch>();

const searchOf = (project: Project) => remember(searches, project, () => new CodeSearch(project));

/**
 * Undefined if no code that could be read holds it. Questions of one tick share one search. The caller records in
 * `Consulted` what its result depends on.
 */
export async function searchCode(
  project: Project,
  sought: Sought,
): Promise<{ path: string; word: string | undefined } | undefined> {
  const holder = await searchOf(project).holderOf(sought);
  return holder ? { path: holder[0], word: sought.words[holder[1]] } : undefined;
}

/** The sources that the searches so far could not read, so that what has no holder may still be in one. */
export const unreadSources = (project: Project): string[] => [...searchOf(project).unread];
