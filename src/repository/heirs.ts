// Where the text of a deleted file went, if git saw no rename: into several files, into a larger one, or nowhere.
import { extensionOf, isWithin, nameOf, parentOf } from '../util/paths.ts';
import type { Past } from './past.ts';
import type { Project } from './project.ts';

interface Heirs {
  /** The files that gained a good share of its lines, the largest first. `isNew`: it holds little else. */
  shares: { path: string; share: number; isNew: boolean }[];
  /** What came under its name in the same change: with another extension, in another folder, or as a folder. */
  namesakes: string[];
}

const MOST_CANDIDATES = 40;
/** Shorter lines, such as a closing brace, stand in any file, and so do imports. */
const TELLING_LINE = /^(?!\s*(?:import|from|use|using|package|#include)\b).*\w.{10,}/gm;
const FEWEST_LINES = 3;
const LEAST_SHARE = 0.2;

const linesOf = (text = '') => new Set(text.match(TELLING_LINE)?.map((line) => line.trim()));
const withoutExtension = (path: string) => path.slice(0, path.length - extensionOf(path).length);

export async function heirsOf(project: Project, past: Past, path: string, at: number): Promise<Heirs> {
  const { shares, namesakes } = await heirsInChange(project, past, path, at);
  // Among several files called index.ts, none is the heir of another. That goes by today's files, so it is not cached.
  const isCommonName = project.index.filesNamed(nameOf(path)).length > 1;
  const isDoubtful = (other: string) => isCommonName && other !== path && nameOf(other) === nameOf(path);
  return { shares, namesakes: namesakes.filter((other) => !isDoubtful(other)) };
}

function heirsInChange(project: Project, past: Past, path: string, at: number): Promise<Heirs> {
  return past.factAt(at, ['heirs', path], async () => {
    const changed = past.changedAt(at, 'new');
    const added = changed.filter((other) => !past.idAt(other, at - 1));
    const stem = withoutExtension(path);
    const sameName = added.filter((other) => nameOf(other) === nameOf(path));
    const namesakes = [
      ...added.filter((other) => withoutExtension(other) === stem),
      ...(added.some((other) => isWithin(stem, other)) ? [stem] : []),
      ...(sameName.length === 1 ? sameName : []),
    ];
    const nearness = (other: string) => (sameName.includes(other) ? 2 : Number(isWithin(parentOf(path), other)));
    const candidates = [...new Set([...added, ...changed])]
      .filter((other) => extensionOf(other) === extensionOf(path) || namesakes.includes(other))
      .sort((a, b) => nearness(b) - nearness(a))
      .slice(0, MOST_CANDIDATES);
    if (candidates.length === 0) return { shares: [], namesakes };
    const linesAt = async (file: string, moment: number) =>
      linesOf(moment === past.now ? project.tree.textOf(project.absolute(file)) : await past.textAt(file, moment));
    const own = linesAt(path, at - 1);
    const shares = await Promise.all(
      candidates.map(async (other) => {
        const [lines, before, after] = await Promise.all([own, linesAt(other, at - 1), linesAt(other, at)]);
        const gained = [...lines].filter((line) => after.has(line) && !before.has(line)).length;
        const isNew = added.includes(other) && gained * 4 >= after.size;
        return { path: other, share: gained >= FEWEST_LINES ? gained / lines.size : 0, isNew };
      }),
    );
    return { shares: shares.filter(({ share }) => share >= LEAST_SHARE).sort((a, b) => b.share - a.share), namesakes };
  });
}
