// A bounded search for the place to which a project has moved.
import { slugOf } from '../../loading/indexes.ts';
import type { Tree } from '../../tree/tree.ts';
import { once } from '../../util/collections.ts';
import { isWithin, join, nameOf } from '../../util/paths.ts';
import { digits } from '../../util/words.ts';
import { isFolder, type MissingProject } from './project-folders.ts';

const MOST_FOLDERS = 20_000;
const DEEPEST = 4;
const MOST_NAMED_FILES = 20;
const MOST_GUESSES = 3;
const PROJECT_MARKS = ['.git', '.claude', 'CLAUDE.md', 'AGENTS.md'];
const NO_PLACE_FOR_PROJECTS = /^(?:\..*|node_modules|Library|AppData)$/;

/** The paths such as `src/a.ts` in a memory's text. A bare `README.md` would fit any project. */
function filesNamedIn(text: string): string[] {
  const words = text.split(/[^\w./-]+/).map((word) => word.replace(/\.$/, ''));
  const paths = words.filter(
    (word) => word.length < 200 && /^\w[\w.-]*\/[\w./-]*\.\w+$/.test(word) && !word.includes('..'),
  );
  return [...new Set(paths)].slice(0, MOST_NAMED_FILES);
}

export class NewPlaces {
  constructor(
    private readonly tree: Tree,
    private readonly home: string,
    /** The folders in which Claude Code has been started. */
    private readonly recorded: readonly string[],
    /** Where the missing projects were. */
    private readonly oldPlaces: readonly string[],
    private readonly notices: Set<string>,
  ) {}

  /** The best guess comes first. */
  of({ path, slug, nearest = '' }: MissingProject, memoryText: string): { project: string; evidence: string }[] {
    const named = filesNamedIn(memoryText);
    const guesses = this.folders().flatMap((project) => {
      const name = slugOf(nameOf(project));
      const isProject = this.isProject(project);
      // A slug does not show where the last name starts, so `app` fits `my-app` too; only a project counts then.
      const hasName = path ? name === slugOf(nameOf(path)) : isProject && slug.endsWith(`-${name}`);
      if ((!hasName && !isProject) || isWithin(project, nearest)) return [];
      const held = named.filter((file) => this.tree.isFile(join(project, file))).length;
      const holdsMost = held >= 2 && held * 3 >= named.length * 2;
      const evidence = [
        hasName && (path ? 'it has the same name' : 'its name ends the old path'),
        holdsMost && `it holds ${held} of the ${named.length} files that the memory names`,
      ].filter(Boolean);
      const rank = evidence.length * 2 + Number(isProject);
      return evidence.length > 0 ? [{ project, evidence: evidence.join(', and '), rank }] : [];
    });
    guesses.sort((a, b) => b.rank - a.rank || nameOf(b.project).length - nameOf(a.project).length);
    return guesses
      .filter(({ rank }) => rank === guesses[0]?.rank)
      .slice(0, MOST_GUESSES)
      .map(({ project, evidence }) => ({ project, evidence }));
  }

  private isProject(folder: string): boolean {
    return this.recorded.includes(folder) || PROJECT_MARKS.some((name) => this.tree.names(folder).includes(name));
  }

  /** Breadth first, so that the limit cuts off the deepest. It enters no repository and follows no link. */
  private readonly folders = once(() => {
    const { tree } = this;
    const depths = new Map([...this.oldPlaces, this.home].map((folder) => [folder, 0]));
    for (const [folder, depth] of depths) {
      if (depth === DEEPEST || (depth > 0 && tree.names(folder).includes('.git'))) continue;
      for (const name of tree.names(folder).filter((one) => !NO_PLACE_FOR_PROJECTS.test(one))) {
        const path = join(folder, name);
        if (depths.size < MOST_FOLDERS && !depths.has(path) && isFolder(tree, path) && !tree.isLink(path))
          depths.set(path, depth + 1);
      }
    }
    if (depths.size >= MOST_FOLDERS)
      this.notices.add(`The search for moved projects stopped after ${digits(MOST_FOLDERS)} folders.`);
    return [...new Set([...this.recorded.filter((path) => isFolder(tree, path)), ...depths.keys()])];
  });
}
