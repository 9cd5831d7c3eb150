// What pins ask of a project. Each lookup records exactly what it rests on, so that other edits need no audit.
// Paths are from the root.
import { digestOf } from '../cache/cache-folder.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { isSecretsFile } from '../memory/secret-shapes.ts';
import { searchCode } from '../repository/code-search.ts';
import type { Project } from '../repository/project.ts';
import { hashOfWord, mayHoldCode } from '../util/code-text.ts';
import { batched, compareText, groupBy, maxBy, remember } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import { below, isWithin, nameOf } from '../util/paths.ts';
import { lineAt, placesOf, type Quote, quotableText } from '../util/quotes.ts';

const LARGEST_QUOTED = 4_000_000;
const SAMPLE_SIZE = 12;

/** How often a quote stands in a file, and on which line first. */
export type Count = [times: number, line: number];

export interface Area {
  folder: string;
  /** How the names of its files end. */
  ending?: string | undefined;
}

/** The word by which a search finds a quote. Empty if it has none. */
export const keyWordOf = (quote: string): string => maxBy(quote.match(/\w+/g) ?? [], ({ length }) => length) ?? '';

export class Lookups {
  readonly project: Project;
  private readonly texts = new Map<string, string | undefined>();

  constructor(private readonly model: ProjectModel) {
    this.project = model.project;
  }

  /** Why a listed file is no evidence, if so. A record is untrusted, so this holds for its pins too. */
  whyBarred(path: string): string | undefined {
    if (isSecretsFile(path)) return 'exists to hold credentials';
    if (nameOf(path) === 'CLAUDE.local.md' || this.isIgnored(path)) return 'is a personal file';
    if (nameOf(path).startsWith('.memlint-')) return "is memlint's own";
    return undefined;
  }

  /** The list of files also holds the memory that git ignores. */
  isIgnored(path: string): boolean {
    const { project } = this;
    if (!project.index.hasFile(path)) return true;
    return (
      nameOf(path).startsWith('CLAUDE.') &&
      !project.isTracked(project.absolute(path)) &&
      project.snapshot.ignores.has(path)
    );
  }

  /** Whether the user keeps Claude from reading it, so that none of its text may be shown. */
  isDenied(path: string): boolean {
    return this.model.memory.loader.settings.whyDenied(this.project.absolute(path)) !== undefined;
  }

  /** The whole text, so that any edit of the file matters. Undefined if it cannot be read. */
  text(path: string): string | undefined {
    const { tree } = this.project;
    const absolute = this.project.absolute(path);
    const isOpen = () => !this.whyBarred(path) && tree.locate(absolute).realPath === absolute;
    return remember(this.texts, path, () => (isOpen() ? tree.textOf(absolute, LARGEST_QUOTED) : undefined));
  }

  /** Undefined if the file cannot be read. Questions of one tick read each file once. */
  async count(path: string, { quote, after, reach, under }: Quote): Promise<Count | undefined> {
    const question = { path, quote: { quote, after, reach, under } };
    return (await this.countTogether([question])).get(question);
  }

  private readonly countTogether = batched(async (questions: { path: string; quote: Quote }[]) => {
    const { project } = this;
    const byPath = [...groupBy(questions, ({ path }) => path)].filter(([path]) => !this.whyBarred(path));
    project.tree.prefetch(byPath.map(([path]) => project.absolute(path)));
    const answers = new Map<object, Count | undefined>();
    for (const [path, own] of byPath) {
      const counts = this.countIn(
        path,
        own.map(({ quote }) => quote),
      );
      for (const [at, question] of own.entries()) answers.set(question, counts?.[at]);
    }
    return answers;
  });

  private countIn(path: string, quotes: readonly Quote[]): Count[] | undefined {
    const { tree, cache } = this.project;
    const absolute = this.project.absolute(path);
    const bytes = tree.peek(absolute, LARGEST_QUOTED);
    // A link and a larger file look empty.
    if (!bytes || (bytes.length === 0 && this.text(path) === undefined)) return undefined;
    const counts = cache.getSync(['quotes', path, digestOf(bytes), JSON.stringify(quotes)], () => {
      const code = quotableText(decodeText(bytes), path);
      return quotes.map((quote): Count => {
        const places = placesOf(code, quote);
        return [places.length, lineAt(code, places[0]?.start ?? 0)];
      });
    });
    for (const [at, quote] of quotes.entries()) tree.consulted?.noteQuote(absolute, quote, counts[at]?.[0] ?? 0);
    return counts;
  }

  /** A file with code that holds the quote, other than `except`. The answer is kept until a file in the area changes. */
  async holderOf(
    { quote, after, reach }: Quote,
    { folder, ending = '' }: Area,
    except = '',
  ): Promise<string | undefined> {
    const { project } = this;
    const sought = { quote, after, reach };
    const holder = await searchCode(project, {
      key: JSON.stringify([sought, folder, ending, except]),
      words: [keyWordOf(quote)].filter(Boolean),
      covers: (path) => path.endsWith(ending) && path !== except && isWithin(folder, path) && !isSecretsFile(path),
      isIn: (code) => placesOf(quotableText(Buffer.from(code, 'latin1').toString(), ''), sought).length > 0,
    });
    const { consulted } = project.tree;
    if (holder) consulted?.noteHolder(project.absolute(holder.path), undefined);
    else consulted?.noteAbsent(sought, project.absolute(folder), ending);
    return holder?.path;
  }

  /** Documents count only if the ending asks for them. */
  filesIn({ folder, ending }: Area): string[] {
    return this.project.index
      .filesIn(folder)
      .filter((path) => (ending ? path.endsWith(ending) : mayHoldCode(path)) && !this.whyBarred(path));
  }

  /** What is directly in a folder, without hidden names. Those of folders end in `/`. */
  namesIn({ folder, ending = '' }: Area, isCounted: (path: string) => boolean = () => true): string[] {
    const inner = [
      ...this.project.index.filesIn(folder),
      ...this.project.snapshot.listing.opaqueFolders.map((path) => `${path}/`),
    ];
    const names = inner.flatMap((path) => {
      const name = /^[^./][^/]*\/?/.exec(below(folder, path) ?? '')?.[0];
      return name?.endsWith(ending) && (path.endsWith('/') || (!this.whyBarred(path) && isCounted(path))) ? name : [];
    });
    return [...new Set(names)].sort(compareText);
  }

  /** Short digests of a few files, chosen by their names, so that new files are as likely to be among them. */
  sampleOf(area: Area): string[] {
    const chosen = this.filesIn(area)
      .map((path) => ({ path, rank: hashOfWord(below(area.folder, path) ?? '') }))
      .sort((a, b) => a.rank - b.rank)
      .slice(0, SAMPLE_SIZE);
    this.project.tree.prefetch(chosen.map(({ path }) => this.project.absolute(path)));
    return chosen.map(({ path }) => digestOf(this.text(path)?.replace(/\s+/g, '') ?? '').slice(0, 4));
  }
}
