import type { MemoryFile } from '../../memory/memory-file.ts';
import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import type { PlaceVerdict } from '../place-verdict.ts';
import { referenceFolders } from '../reference-folders.ts';
import { type Drawing, extractDrawings, flatten } from './extract.ts';
import { TreeJudge } from './judge.ts';
import { judgeRemark } from './remarks.ts';
import { TreeResolver } from './resolve.ts';

function checkDrawing(model: ProjectModel, file: MemoryFile, drawing: Drawing, bases: readonly string[]) {
  const trees = new TreeResolver(model.project.index, file, drawing, bases).trees();
  const judge = new TreeJudge(model, file, drawing, bases);
  const placed = new Map(trees.flatMap(([best]) => best?.entries ?? []).map((one) => [one.entry, one]));
  const remarks = drawing.remarks.map((remark) => {
    const about = remark.about && placed.get(remark.about);
    const own = about ? [...(about.entry.shape === 'file' ? [] : [about.path]), about.folder] : [];
    return judgeRemark(model, file, remark, [...own, ...bases.slice(0, 1), '']);
  });
  return [...trees.map((placements) => judge.judge(placements)), Promise.all(remarks)];
}

/** The drawings that fit within the limit on references. */
function drawingsOf({ project }: ProjectModel, file: MemoryFile): Drawing[] {
  const drawings = extractDrawings(file.document);
  const owners = drawings.flatMap((drawing) => [...flatten(drawing.entries), ...drawing.remarks].map(() => drawing));
  const kept = project.withinLimit(file, 'names in directory trees', owners);
  // A tree that the limit cuts is left out whole, since a part of it could seem mostly wrong.
  return [...new Set(kept)].filter((drawing) => drawing !== owners[kept.length]);
}

/** All first questions to history are asked before this returns, so that they share one git call with those on paths. */
export async function checkTrees(model: ProjectModel): Promise<PlaceVerdict[]> {
  const verdicts = filesToCheck(model).flatMap((file) => {
    const drawings = drawingsOf(model, file);
    const bases = drawings.length > 0 ? referenceFolders(model.project, file) : [];
    return drawings.flatMap((drawing) => checkDrawing(model, file, drawing, bases));
  });
  return (await Promise.all(verdicts)).flat();
}
