// Which file of today's code holds a name. After an earlier search, only the files that changed since are read.
import { keyOf } from '../../cache/fact-cache.ts';
import type { Project } from '../../repository/project.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { pathsOf } from '../../tree/changes.ts';
import { letGitGoOn, splitFields } from '../../tree/git.ts';
import { mayHoldCode, withoutComments } from '../../util/code-text.ts';
import { batched, groupBy, remember } from '../../util/collections.ts';
import { decodeText } from '../../util/encoding.ts';
import { wordFinder } from '../../util/word-finder.ts';
import { definitionOf, isHomeOf } from './definitions.ts';
import { lastWordOf, ownerOf, spellingsOf, wholeWord } from './words.ts';

/** A path from the root, and which of the name's spellings it holds. */
type Holder = [path: string, spelling: number];

/** What a search found in the state that `commit` is with other contents for the `uncommitted` files. */
interface Fact {
  commit: string;
  uncommitted: string[];
  /** By a digest of the name, which may be a credential. Null if no file holds it. */
  holders: Record<string, Holder | null>;
}

const SUBJECT = ['holders'];
const LARGEST_FILE = 8_000_000;
const FILES_PER_STEP = 200;

/** For code that holds the last word of `name`, whether it means that name by it. */
function isMeant(name: string, code: string, path: string): boolean {
  const [owner, word] = [ownerOf(name), lastWordOf(name)];
  if (!owner || wholeWord(name).test(code) || isHomeOf(owner, code, path)) return true;
  // A method may be inherited, and anything may be re-exported.
  return /^[a-z]/.test(word) ? definitionOf(word, code, path) !== undefined : code.includes(`${owner}::{`);
}

class CodeSearch {
  private readonly found = new Map<string, Holder | null>();
  private readonly stored: Fact | undefined;
  /** The sources that could not be read, as in a partial clone. */
  readonly unread = new Set<string>();

  constructor(private readonly project: Project) {
    this.stored = project.cache.recall<Fact>(SUBJECT);
  }

  async holderOf(name: string): Promise<string | undefined> {
    if (!this.found.has(name)) await this.searchTogether([name]);
    return this.found.get(name)?.[0];
  }

  private readonly searchTogether = batched(async (names: string[]) => {
    const { project, found } = this;
    const { files } = project.index;
    const uncommitted = project.history.steps().then((steps) => pathsOf(steps.flat()));
    const changed = this.stored && (await this.changedSince(this.stored, await uncommitted));
    const [absent, open] = [new Set<string>(), new Set<string>()];
    for (const name of names) {
      const known = changed && this.stored?.holders[keyOf([name])];
      if (known && !changed.has(known[0]) && project.index.hasFile(known[0])) found.set(name, known);
      else (known === null ? absent : open).add(name);
    }
    const wanted = new Set([...absent, ...open]);
    await this.search(
      wanted,
      [...(changed ?? [])].filter((path) => project.index.hasFile(path)),
    );
    for (const name of absent) wanted.delete(name);
    // Sources hold most names, and data files are often large.
    if (wanted.size > 0)
      await this.search(wanted, [...files.filter(isSourceFile), ...files.filter((path) => !isSourceFile(path))]);
    for (const name of names) this.note(name, found.get(name) ?? null);
    await this.save(await uncommitted);
  });

  /** Records what the audit's result depends on. */
  private note(name: string, holder: Holder | null): void {
    const { project } = this;
    const { consulted } = project.tree;
    const spellings = spellingsOf(lastWordOf(name));
    this.found.set(name, holder);
    consulted?.words.add(lastWordOf(name));
    if (holder) consulted?.noteHolder(project.absolute(holder[0]), ownerOf(name) ? undefined : spellings[holder[1]]);
    else for (const word of spellings) consulted?.noteMissing(word);
  }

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
    const holders = Object.fromEntries([...this.found].map(([name, holder]) => [keyOf([name]), holder]));
    project.cache.keep<Fact>(SUBJECT, { commit, uncommitted, holders });
  }

  /** Strikes names off `wanted` as files turn out to hold them. */
  private async search(wanted: Set<string>, all: readonly string[]): Promise<void> {
    if (wanted.size === 0) return;
    const { project } = this;
    const paths = all.filter(mayHoldCode);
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

  private readerFor(wanted: Set<string>): (path: string, bytes: Buffer) => void {
    const spellings = [...wanted].flatMap((name) =>
      spellingsOf(lastWordOf(name)).map((word, at) => ({ name, word, at })),
    );
    const bySpelling = groupBy(spellings, ({ word }) => word);
    const wordsIn = wordFinder(bySpelling.keys());
    const namesIn = (bytes: Buffer) =>
      wordsIn(bytes)
        .flatMap((word) => bySpelling.get(word) ?? [])
        .filter(({ name }) => wanted.has(name));
    return (path, bytes) => {
      const isUtf16 = (bytes[0] ?? 0) >= 0xfe;
      if (!isUtf16 && namesIn(bytes).length === 0) return;
      const code = withoutComments(isUtf16 ? decodeText(bytes) : bytes.toString('latin1'), path);
      for (const { name, at } of namesIn(Buffer.from(code, 'latin1')))
        if (wanted.has(name) && isMeant(name, code, path)) {
          this.found.set(name, [path, at]);
          wanted.delete(name);
        }
    };
  }
}

const searches = new WeakMap<Project, CodeSearch>();

const searchOf = (project: Project) => remember(searches, project, () => new CodeSearch(project));

/** Undefined if no code that could be read holds the name. Questions of one tick share one search. */
export const holderOf = (project: Project, name: string): Promise<string | undefined> =>
  searchOf(project).holderOf(name);

/** The sources that the searches so far could not read, so that a name without a holder may still be in one. */
export const unreadSources = (project: Project): string[] => [...searchOf(project).unread];
