// Which files a passage of memory is about. A wrong scope hides an instruction, so doubt means no scope.

import { homeFolderOf } from '../claims/resolver.ts';
import type { Block } from '../markdown/blocks.ts';
import type { MemoryFile } from '../memory/memory.ts';
import type { Project } from '../repository/project.ts';
import { bisect, groupBy, maxBy, remember, sum } from '../util/collections.ts';
import { below, isWithin, lineage, nameOf } from '../util/paths.ts';
import { contains, type Span } from '../util/spans.ts';
import { count, listOf, percent } from '../util/words.ts';
import { blocksIn, isOverviewTitle, isWorkflowTitle, workflowIn } from './conduct.ts';
import { extensionPatterns, LANGUAGES, type Language, testPatterns, typesNamedIn } from './file-types.ts';
import { foldersHolding, type NamedPath, namedPathsIn, sizeOf } from './named-paths.ts';
import { patternForFolder, reachOf } from './rule-file.ts';

export interface Passage extends Span {
  title: string;
  /** Where its heading ends. */
  bodyStart: number;
}

export interface InferredScope {
  kind: 'folders' | 'tests' | 'types';
  /** They start from the folder that the file is about. */
  patterns: string[];
  evidence: string;
  /** A name for all text with this scope. */
  topic?: string;
}

/** Why a passage has no scope. */
export interface NoScope {
  kind: 'none';
  reason: string;
  /** Nothing speaks against a scope, so it may take that of its section. */
  isNeutral?: boolean;
}

const MOST_FOLDERS = 4;
/** Of the files. A larger folder is most of the project, not a part of it. */
const LARGEST_SHARE = 0.5;
/** Of the places that a passage names, those that its folders must hold. */
const LEAST_HELD = 0.75;
/** Without a heading that names the folder, a passage must name a place this often. */
const CHARACTERS_PER_PLACE = 350;
const LEAST_PLACES = 3;
/** Characters of a subsection without a scope that may move with its section. */
const LONGEST_ASIDE = 1000;

const DATA_FILE = /\.(?:json[cl5]?|ya?ml|toml|xml|csv)$/;

const none = (reason: string): NoScope => ({ kind: 'none', reason });
const singular = (word: string) => word.toLowerCase().replace(/(?<=..)(?:ing|s)$/, '');
const wordsOf = (text: string) => (text.match(/[\p{L}\p{N}]+/gu) ?? []).map(singular);

const proseLength = (blocks: readonly Block[]) => sum(blocks, ({ kind, text }) => (kind === 'code' ? 0 : text.length));

/** Infers scopes for the passages of one memory file. */
export class Scopes {
  /** The folder that patterns start from, from the root. */
  readonly home: string;
  private readonly places: NamedPath[];
  private readonly reached = new Map<string, number[]>();
  private readonly types: ReturnType<typeof typesNamedIn>;

  constructor(
    private readonly project: Project,
    private readonly file: MemoryFile,
  ) {
    this.home = homeFolderOf(project, file);
    this.places = namedPathsIn(project, file, this.home);
    this.types = typesNamedIn(file.document).filter(
      ({ extension }) =>
        // `.prettierrc` is a file, not a type.
        this.reach([`?*.${extension}`]).length > 0,
    );
  }

  /** The scope that a passage may safely be given. */
  of(passage: Passage): InferredScope | NoScope {
    if (isWorkflowTitle(passage.title)) return none('its heading is about workflow or behaviour');
    if (isOverviewTitle(passage.title)) return none('it is about the project as a whole');
    const workflow = workflowIn(this.file.document, passage);
    return workflow ? none(workflow) : this.subjectOf(passage);
  }

  /** The files that a passage is about, even where it has to stay in view. */
  subjectOf(passage: Passage): InferredScope | NoScope {
    const places = this.places.filter(({ start }) => contains(passage, start));
    const blocks = blocksIn(this.file.document, passage);
    const byFolders = this.byFolders(passage, places, blocks);
    if (places.some(({ start }) => start < passage.bodyStart)) return byFolders;
    const byTests = this.byTests(passage, places);
    if (byTests) return byTests;
    return byFolders.kind === 'none'
      ? (this.byLanguage(passage, places, blocks) ?? this.byTypes(passage, places, blocks) ?? byFolders)
      : byFolders;
  }

  /** Whether no part of a passage has to stay in view, or reaches beyond the scope of the whole. */
  suitsAll(whole: { kind: string; patterns: string[] }, parts: readonly Passage[]): boolean {
    if (parts.some(({ title }) => isWorkflowTitle(title))) return false;
    if (whole.kind !== 'folders') return true;
    const reached = new Set(this.reach(whole.patterns));
    return parts.every((part) => {
      const own = this.subjectOf(part);
      if (own.kind === 'none') return part.end - part.start <= LONGEST_ASIDE;
      return this.reach(own.patterns).every((id) => reached.has(id));
    });
  }

  reach(patterns: readonly string[]): number[] {
    const { project, home } = this;
    return remember(this.reached, patterns.join('\0'), () => reachOf(project, patterns, project.absolute(home)));
  }

  shareOf(patterns: readonly string[]): number {
    return this.reach(patterns).length / sizeOf(this.project.index, this.home);
  }

  private byFolders(passage: Passage, named: readonly NamedPath[], blocks: readonly Block[]): InferredScope | NoScope {
    if (named.length === 0) return { ...none('it names no folder or file type of this repository'), isNeutral: true };
    const { index } = this.project;
    const mostFiles = sizeOf(index, this.home) * LARGEST_SHARE;
    // Under "Stores", a file in `app/stores/cart/` stands for all of `app/stores/`.
    const titleWords = new Set(wordsOf(passage.title));
    const titled = ({ folder, start }: NamedPath) =>
      start < passage.bodyStart
        ? folder
        : lineage(folder).find(
            (above) =>
              below(this.home, above) &&
              sizeOf(index, above) <= mostFiles &&
              titleWords.has(singular(nameOf(above).replace(/^[._]+/, ''))),
          );
    const places = named.map((place) => ({ ...place, folder: titled(place) ?? place.folder }));
    const folders = foldersHolding(index, places, this.home, mostFiles);
    const held = places.filter((place) => folders.some((folder) => isWithin(folder, place.folder)));
    const isTitled =
      held.some(({ start }) => start < passage.bodyStart) || held.filter(titled).length >= places.length / 2;
    if (
      folders.length === 0 ||
      folders.length > MOST_FOLDERS ||
      held.length < places.length * (isTitled ? 0.5 : LEAST_HELD)
    )
      return none('the paths that it names are spread over the repository');
    // A folder that is named once may be an aside, so most places must have company.
    const isDense =
      held.length >= Math.max(LEAST_PLACES, proseLength(blocks) / CHARACTERS_PER_PLACE, folders.length * 2);
    // One file, or only data files such as translations, may well be named for the sake of code elsewhere.
    const files = held.filter(({ path, start }) => index.hasFile(path) && start >= passage.bodyStart);
    const isAside =
      files.length === held.length && (held.length === 1 || files.every(({ path }) => DATA_FILE.test(path)));
    if (isAside || !(isTitled || isDense)) return none('it names too few paths to show a scope');
    const patterns = folders.map((folder) => patternForFolder(below(this.home, folder) ?? folder)).sort();
    const share = this.shareOf(patterns);
    if (share > LARGEST_SHARE) return none(`the folders that it names hold ${percent(share)} of the files`);
    // "Lua scripting" is for the scripts as well as for the folder of the interpreter.
    const reached = new Set(this.reach(patterns));
    const ofLanguage = LANGUAGES.filter(({ mention }) => mention.test(passage.title)).flatMap(
      ({ extensions }) => extensions,
    );
    const beyond = extensionPatterns(
      index,
      held.some(({ start }) => start < passage.bodyStart) ? [] : ofLanguage,
      this.home,
    ).filter((pattern) => this.reach([pattern]).some((id) => !reached.has(id)));
    return {
      kind: 'folders',
      patterns: [...patterns, ...beyond],
      evidence: `it names ${listOf([...new Set(held.map(({ path }) => path))])}`,
    };
  }

  private byTests({ title }: Passage, places: readonly NamedPath[]): InferredScope | undefined {
    if (!/\btest(?:s|ing)?\b|テスト|测试|테스트/i.test(title)) return undefined;
    const patterns = testPatterns(this.project.index, this.home);
    if (patterns.length === 0) return undefined;
    // Some languages keep tests inside the source files, where no pattern finds them.
    if (this.shareOf(['*.rs']) > 0.1 || !this.holdsMost(patterns, places, 0.3)) return undefined;
    return { kind: 'tests', patterns, topic: 'testing', evidence: 'its heading is about tests' };
  }

  private byLanguage(
    { title }: Passage,
    places: readonly NamedPath[],
    blocks: readonly Block[],
  ): InferredScope | undefined {
    const fenced = groupBy(
      blocks.flatMap(({ language }) => LANGUAGES.find(({ fences }) => fences.includes(language)) ?? []),
      (language: Language) => language,
    );
    const named = LANGUAGES.filter(({ mention }) => mention.test(title));
    const language = named[0] ?? maxBy(fenced.keys(), (one) => fenced.get(one)?.length ?? 0);
    if (!language || named.length > 1) return undefined;
    const isKin = ({ extensions }: Language) => extensions.some((one) => language.extensions.includes(one));
    if (![...fenced.keys()].every(isKin)) return undefined;
    const extensions = [...new Set([language, ...fenced.keys()].flatMap((one) => one.extensions))];
    const patterns = extensionPatterns(this.project.index, extensions, this.home);
    if (patterns.length === 0 || !this.holdsMost(patterns, places, LEAST_HELD)) return undefined;
    const examples = sum(fenced.values(), ({ length }) => length);
    const evidence = named[0]
      ? `its heading names ${language.name}`
      : `it has ${count(examples, 'example')} in ${language.name}`;
    return { kind: 'types', patterns, topic: language.fences[0] ?? language.name, evidence };
  }

  private byTypes(passage: Passage, places: readonly NamedPath[], blocks: readonly Block[]): InferredScope | undefined {
    const named = this.types.filter(({ start }) => contains(passage, start));
    const extensions = [...new Set(named.map(({ extension }) => extension))];
    const titleWords = wordsOf(passage.title);
    const isTitled = extensions.some((extension) => titleWords.includes(singular(extension)));
    const isDense =
      named.length >= Math.max(LEAST_PLACES, proseLength(blocks) / CHARACTERS_PER_PLACE, extensions.length * 2);
    const patterns = extensionPatterns(this.project.index, extensions, this.home);
    if (!(isTitled || isDense) || !this.holdsMost(patterns, places, LEAST_HELD)) return undefined;
    return {
      kind: 'types',
      patterns,
      evidence: `it names ${listOf(extensions.map((extension) => `.${extension}`))} files`,
    };
  }

  /** Whether patterns reach this share of the named files, and something in that of the named folders. */
  private holdsMost(patterns: readonly string[], places: readonly NamedPath[], share: number): boolean {
    if (places.length === 0) return true;
    const { index } = this.project;
    const reached = this.reach(patterns);
    const held = places.filter(({ path }) => {
      // The files are sorted, so the first one from this path on decides.
      const from = index.folders.has(path) ? `${path}/` : path;
      const id = reached[bisect(reached.length, (at) => index.path(reached[at] ?? 0) >= from)];
      return id !== undefined && isWithin(path, index.path(id));
    });
    return held.length >= places.length * share;
  }
}
