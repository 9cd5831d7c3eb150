import { type Anchors, anchorsOf } from '../../markdown/anchors.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import type { Project } from '../../repository/project.ts';
import { remember } from '../../util/collections.ts';
import { parentOf, resolve } from '../../util/paths.ts';
import type { Settled } from '../claim.ts';
import { referenceFolders } from '../reference-folders.ts';
import type { Location } from './extract.ts';

/** The file that a location means, from the root, which lacks the place. */
export interface Lacking {
  status: 'missing';
  path: string;
  text: string;
}

const MOST_NAMESAKES = 8;
const LARGEST_FILE = 2_000_000;

export function countLines(text: string): number {
  let count = text === '' || text.endsWith('\n') ? 0 : 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count += 1;
  return count;
}

/** Renderers differ in what they do with punctuation and accents, and agree on the letters. */
const lettersOf = (anchor: string) => anchor.normalize('NFD').replace(/[^a-z0-9\u0370-\u1fff\u3040-\ud7a3]/g, '');

export class LocationResolver {
  private readonly texts = new Map<string, string | undefined>();
  private readonly anchors = new Map<string, Anchors | undefined>();
  private readonly headings = new Map<Anchors, Set<string>>();
  private readonly lineCounts = new Map<string, number>();

  constructor(private readonly project: Project) {}

  resolve(file: MemoryFile, location: Location): Settled | Lacking {
    const paths = this.filesMeant(file, location);
    if (paths.length === 0) return { status: 'unknown', reason: 'its file is not in the repository' };
    if (paths.length > MOST_NAMESAKES) return { status: 'unknown', reason: 'many files have this name' };
    let first: Lacking | undefined;
    for (const path of paths) {
      const text = remember(this.texts, path, () =>
        this.project.tree.textOf(this.project.absolute(path), LARGEST_FILE),
      );
      if (text === undefined) return { status: 'unknown', reason: 'its file is too large, or cannot be read' };
      if (this.has(text, location.place)) return { status: 'found', reason: 'the file has this line or heading' };
      first ??= { status: 'missing', path, text };
    }
    return first as Lacking;
  }

  /** Whether a file's text has a line or an anchor. Markdown that cannot be parsed is taken to have every anchor. */
  has(text: string, place: Location['place']): boolean {
    // Editors show an empty line after the last line end.
    if (typeof place === 'number') return place <= remember(this.lineCounts, text, () => countLines(text)) + 1;
    const anchors = this.anchorsIn(text);
    const anchor = place.toLowerCase().replace(/^user-content-/, '');
    if (!anchors || anchor === 'top' || anchor === 'readme' || anchors.ids.has(anchor)) return true;
    return remember(this.headings, anchors, () => new Set(anchors.headings.map(lettersOf))).has(lettersOf(anchor));
  }

  anchorsIn(text: string): Anchors | undefined {
    return remember(this.anchors, text, () => anchorsOf(text));
  }

  /** A link means one file. A name in the text may mean any file whose path ends in it. */
  private filesMeant(file: MemoryFile, { path, isLink }: Location): string[] {
    const { project } = this;
    const { realPath } = file.content;
    if (!path) return [project.inside(realPath) ?? []].flat();
    const folders = [parentOf(realPath), ...referenceFolders(project, file).map((folder) => project.absolute(folder))];
    const near = (
      path.startsWith('/') ? [project.absolute(path.slice(1))] : folders.map((folder) => resolve(folder, path))
    )
      .flatMap((absolute) => project.inside(absolute) ?? [])
      .filter((inside) => project.index.hasFile(inside));
    if (isLink) return near.slice(0, 1);
    const namesakes = project.index.endingIn(path).filter((other) => project.index.hasFile(other));
    return [...new Set(near.length > 0 && path.includes('/') ? near : [...near, ...namesakes])];
  }
}
