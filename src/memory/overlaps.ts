// Which memory files repeat one another, and which copy to keep.
import type { Project } from '../repository/project.ts';
import { countTokens } from '../tokens/count.ts';
import type { Span } from '../util/spans.ts';
import { whichToKeep } from './copies.ts';
import type { MemoryFile } from './memory-file.ts';
import { type ComparedFile, findSharedText, type Pair } from './shared-text.ts';

/** `file` repeats `original`. The finding goes to `file`, which is the one that the user can more likely change. */
interface Copy {
  file: MemoryFile;
  original: MemoryFile;
  /** Advice on which of the two to keep, with its reason. */
  whichToKeep(): string;
}

interface RepeatedPassage extends Copy {
  /** In `file`. */
  span: Span;
  /** Where it starts in `original`. */
  originalStart: number;
  readonly tokens: number;
}

export interface Overlaps {
  identical: Copy[];
  diverged: (Copy & { similarity: number })[];
  passages: RepeatedPassage[];
}

interface LoadingOrder {
  loadTogether(a: MemoryFile, b: MemoryFile): boolean;
  /** All that `loadTogether` asks about a file, as text. */
  occasionsOf(file: MemoryFile): string;
}

const LEVEL_ORDER = { managed: 0, user: 1, project: 2, local: 3, auto: 4 };

function toCompared(project: Project, file: MemoryFile): ComparedFile {
  // An original is outside the project, loaded earlier, or of a wider level.
  const rank =
    (project.inside(file.path) === undefined ? 0 : 100) + (file.loads === 'launch' ? 0 : 10) + LEVEL_ORDER[file.level];
  const targets = file.content.imports.map(({ target }) => (target && project.tree.isFile(target) ? target : ''));
  return { file, rank, targets: targets.join() };
}

export function findOverlaps(project: Project, files: readonly MemoryFile[], loading: LoadingOrder): Overlaps {
  const compared = files
    .filter(({ loads }) => loads !== 'never')
    .map((file) => toCompared(project, file))
    .sort((a, b) => a.rank - b.rank);
  const subject = compared.flatMap(({ file, rank, targets }) => [
    file.path,
    file.document.id,
    file.sent.text.length,
    rank,
    targets,
    loading.occasionsOf(file),
  ]);
  const shared = project.cache.getSync(['shared text', ...subject], () =>
    findSharedText(compared, (a, b) => loading.loadTogether(a, b)),
  );
  const copyOf = (pair: Pair, span?: Span): Copy => {
    const [file, original] = [pair.copy, pair.original].map((place) => compared[place]?.file) as [
      MemoryFile,
      MemoryFile,
    ];
    return { file, original, whichToKeep: () => whichToKeep(project, file, original, span) };
  };
  return {
    identical: shared.identical.map((pair) => copyOf(pair)),
    diverged: shared.diverged.map((pair) => ({ ...copyOf(pair), similarity: pair.similarity })),
    passages: shared.passages.map((passage) => {
      const { span, originalStart } = passage;
      const copy = copyOf(passage, span);
      return {
        ...copy,
        span,
        originalStart,
        get tokens() {
          return countTokens(copy.file.document.source.slice(span));
        },
      };
    }),
  };
}
