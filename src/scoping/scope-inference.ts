// Which files a passage of memory is about. A wrong scope hides an instruction, so doubt means no scope.

import { homeFolderOf } from '../claims/document.ts';
import { reachOf } from '../loading/reach.ts';
import type { Block } from '../markdown/blocks.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { Project } from '../repository/project.ts';
import { bisect, groupBy, maxBy, remember, sum } from '../util/collections.ts';
import { below, isWithin, lineage, nameOf } from '../util/paths.ts';
import { contains, type Span } from '../util/spans.ts';
import { count, listOf, percent } from '../util/words.ts';
import {
  extensionPatterns,
  isInTestFolder,
  LANGUAGES,
  type Language,
  testPatterns,
  typesNamedIn,
} from './file-types.ts';
import { foldersHolding, type NamedPath, namedPathsIn, sizeOf } from './named-paths.ts';
import { blocksIn, isWorkflowTitle, launchHintIn, workflowIn } from './needed-at-launch.ts';
import { patternForFolder } from './paths-field.ts';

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
  /** A name for a rule that gathers all passages with this scope, such as `testing`. */
  topic?: string;
  /** Only the language of its examples shows the scope, which says nothing of its subject. */
  isFromExamples?: boolean;
}

/** Why a passage has no scope. */
export interface NoScope {
  kind: 'none';
  reason: string;
}

const MOST_FOLDERS = 4;
/** The largest share of the project's files that a scope may take in. */
const LARGEST_SHARE = 0.5;
/** The share of the paths that a passage names which its scope must hold. */
const LEAST_HELD = 0.75;
/** Without a heading that names the folder, a passage must name one path per this many characters. */
const CHARACTERS_PER_PATH = 350;
const FEWEST_PATHS = 3;
/** A subsection that shows no scope may take that of its section, if it has at most this many characters. */
const LONGEST_ASIDE = 1000;

const DATA_FILE = /\.(?:json[cl5]?|ya?ml|toml|xml|csv)$/;

const none = (reason: string): NoScope => ({ kind: 'none', reason });
const singular = (word: string) => word.toLowerCase().replace(/(?<=..)(?:ing|s)$/, '');
/** In lower case and without endings, so that "Tests" and "testing" are one word. */
export const wordsOf = (text: string): string[] => (text.match(/[\p{L}\p{N}]+/gu) ?? []).map(singular);

const proseLength = (blocks: readonly Block[]) => sum(blocks, ({ kind, text }) => (kind === 'code' ? 0 : text.length));

/** Infers scopes for the passages of one memory file. */
export class ScopeInference {
  /** The folder that the file is about, where its patterns start. From the root. */
  readonly home: string;
  private readonly paths: NamedPath[];
  private readonly reached = new Map<string, number[]>();
  private readonly types: ReturnType<typeof typesNamedIn>;

  constructor(
    private readonly project: Project,
    private readonly file: MemoryFile,
  ) {
    this.home = homeFolderOf(project, file);
    this.paths = namedPathsIn(project, file, this.home);
    this.types = typesNamedIn(file.document).filter(
      ({ extension }) =>
        // `.prettierrc` is a file, not a type.
        this.reach([`?*.${extension}`]).length > 0,
    );
  }

  /** The scope that a passage may safely be given. */
  of(passage: Passage): InferredScope | NoScope {
    const reason = launchHintIn(passage.title) ?? workflowIn(this.file.document, passage);
    return reason ? none(reason) : this.subjectOf(passage);
  }

  /** The files that a passage is about, even if Claude needs it at launch. */
  subjectOf(passage: Passage): InferredScope | NoScope {
    const paths = this.paths.filter(({ start }) => contains(passage, start));
    const blocks = blocksIn(this.file.document, passage);
    const byFolders = this.byFolders(passage, paths, blocks);
    if (paths.some(({ start }) => start < passage.bodyStart)) return byFolders;
    const byTests = this.byTests(passage, paths);
    if (byTests) return byTests;
    return byFolders.kind === 'none'
      ? (this.byLanguage(passage, paths, blocks) ?? this.byTypes(passage, paths, blocks) ?? byFolders)
      : byFolders;
  }

  /** Why a passage's scope does not suit its subsections: one is needed at launch, or is about files outside it. */
  misfitIn(whole: { kind: string; patterns: string[] }, parts: readonly Passage[]): string | undefined {
    const needed = parts.find(({ title }) => isWorkflowTitle(title));
    if (needed) return `its part "${needed.title}" may be needed at launch`;
    if (whole.kind === 'tests') return undefined;
    const reached = new Set(this.reach(whole.patterns));
    const misfit = parts.find((part) => {
      const own = this.subjectOf(part);
      // A guide to a language may have long parts without an example, and parts that name a folder.
      if (whole.kind === 'types' && (own.kind !== 'types' || own.isFromExamples)) return false;
      if (own.kind === 'none') return part.end - part.start > LONGEST_ASIDE;
      return !this.reach(own.patterns).every((id) => reached.has(id));
    });
    return misfit && `its part "${misfit.title}" may be about other files than the rest`;
  }

  reach(patterns: readonly string[]): number[] {
    const { project, home } = this;
    return remember(this.reached, patterns.join('\0'), () => reachOf(project, patterns, project.absolute(home)));
  }

  shareOf(patterns: readonly string[]): number {
    return this.reach(patterns).length / sizeOf(this.project.index, this.home);
  }

  private byFolders(passage: Passage, found: readonly NamedPath[], blocks: readonly Block[]): InferredScope | NoScope {
    if (found.length === 0) return none('nothing ties it to one folder or file type');
    const { index } = this.project;
    const mostFiles = sizeOf(index, this.home) * LARGEST_SHARE;
    // Under "Stores", a file in `app/stores/cart/` stands for all of `app/stores/`.
    const titleWords = new Set(wordsOf(passage.title));
    const folderInTitle = ({ folder, start }: NamedPath) =>
      start < passage.bodyStart
        ? folder
        : lineage(folder).find(
            (above) =>
              below(this.home, above) &&
              sizeOf(index, above) <= mostFiles &&
              titleWords.has(singular(nameOf(above).replace(/^[._]+/, ''))),
          );
    const paths = found.map((named) => ({ ...named, folder: folderInTitle(named) ?? named.folder }));
    const folders = foldersHolding(index, paths, this.home, mostFiles);
    const held = paths.filter((named) => folders.some((folder) => isWithin(folder, named.folder)));
    const isTitled =
      held.some(({ start }) => start < passage.bodyStart) || held.filter(folderInTitle).length >= paths.length / 2;
    if (folders.length === 0) return none('the paths that it names are in no folder small enough for a scope');
    if (folders.length > MOST_FOLDERS || held.length < paths.length * (isTitled ? 0.5 : LEAST_HELD))
      return none('the paths that it names are spread over the repository');
    // A folder that is named once may be an aside, so there must be two paths for each folder.
    const isDense =
      held.length >= Math.max(FEWEST_PATHS, proseLength(blocks) / CHARACTERS_PER_PATH, folders.length * 2);
    // One file, or only data files such as translations, may well be named for the sake of code elsewhere.
    const files = held.filter(({ path, start }) => index.hasFile(path) && start >= passage.bodyStart);
    const isAside =
      files.length === held.length && (held.length === 1 || files.every(({ path }) => DATA_FILE.test(path)));
    if (isAside || !(isTitled || isDense)) return none('it names too few paths to show a scope');
    const patterns = folders.map((folder) => patternForFolder(below(this.home, folder) ?? folder)).sort();
    const share = this.shareOf(patterns);
    if (share > LARGEST_SHARE) return none(`the folders that it names hold ${percent(share)} of the files`);
    // A language in the title adds its files: "Lua scripting" is about `*.lua`, not only the folders it names.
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

  private byTests({ title }: Passage, paths: readonly NamedPath[]): InferredScope | undefined {
    if (!/\btest(?:s|ing)?\b|テスト|测试|테스트/i.test(title)) return undefined;
    // In the memory of a test folder, every section is about tests.
    if (isInTestFolder(this.home)) return undefined;
    const patterns = testPatterns(this.project.index, this.home);
    if (patterns.length === 0) return undefined;
    // Some languages keep tests inside the source files, where no pattern finds them.
    if (this.shareOf(['*.rs']) > 0.1 || !this.holdsMost(patterns, paths, 0.3)) return undefined;
    return { kind: 'tests', patterns, topic: 'testing', evidence: 'its heading is about tests' };
  }

  private byLanguage(
    { title }: Passage,
    paths: readonly NamedPath[],
    blocks: readonly Block[],
  ): InferredScope | undefined {
    const fenced = groupBy(
      blocks.flatMap(({ language }) => LANGUAGES.find(({ fences }) => fences.includes(language)) ?? []),
      (language: Language) => language,
    );
    const named = LANGUAGES.filter(({ mention }) => mention.test(title));
    const language = named[0] ?? maxBy(fenced.keys(), (one) => fenced.get(one)?.length ?? 0);
    if (!language || named.length > 1) return undefined;
    const sharesExtensions = ({ extensions }: Language) => extensions.some((one) => language.extensions.includes(one));
    if (![...fenced.keys()].every(sharesExtensions)) return undefined;
    const extensions = [...new Set([language, ...fenced.keys()].flatMap((one) => one.extensions))];
    const patterns = extensionPatterns(this.project.index, extensions, this.home);
    if (patterns.length === 0 || !this.holdsMost(patterns, paths, LEAST_HELD)) return undefined;
    const examples = sum(fenced.values(), ({ length }) => length);
    const evidence = named[0]
      ? `its heading names ${language.name}`
      : `it has ${count(examples, 'example')} in ${language.name}`;
    return { kind: 'types', patterns, topic: language.fences[0] ?? language.name, evidence, isFromExamples: !named[0] };
  }

  private byTypes(passage: Passage, paths: readonly NamedPath[], blocks: readonly Block[]): InferredScope | undefined {
    const named = this.types.filter(({ start }) => contains(passage, start));
    const extensions = [...new Set(named.map(({ extension }) => extension))];
    const titleWords = wordsOf(passage.title);
    const isTitled = extensions.some((extension) => titleWords.includes(singular(extension)));
    const isDense =
      named.length >= Math.max(FEWEST_PATHS, proseLength(blocks) / CHARACTERS_PER_PATH, extensions.length * 2);
    const patterns = extensionPatterns(this.project.index, extensions, this.home);
    if (!(isTitled || isDense) || !this.holdsMost(patterns, paths, LEAST_HELD)) return undefined;
    return {
      kind: 'types',
      patterns,
      evidence: `it names ${listOf(extensions.map((extension) => `.${extension}`))} files`,
    };
  }

  /** Whether patterns reach this share of the named paths. A folder counts if they reach any file in it. */
  private holdsMost(patterns: readonly string[], paths: readonly NamedPath[], share: number): boolean {
    if (paths.length === 0) return true;
    const { index } = this.project;
    const reached = this.reach(patterns);
    const held = paths.filter(({ path }) => {
      // The files are sorted, so the first one from this path on decides.
      const from = index.folders.has(path) ? `${path}/` : path;
      const id = reached[bisect(reached.length, (at) => index.path(reached[at] ?? 0) >= from)];
      return id !== undefined && isWithin(path, index.path(id));
    });
    return held.length >= paths.length * share;
  }
}
