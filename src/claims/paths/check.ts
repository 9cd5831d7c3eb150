import type { MemoryFile } from '../../memory/memory-file.ts';
import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import { silentFor, unknown } from '../claim.ts';
import { extractPaths, type PathClaim } from './extract.ts';
import { judgeMissingPath } from './judge.ts';
import { NO_PATH, PathResolver } from './resolve.ts';
import { traceMissing } from './trace.ts';
import { untouchedTexts } from './untouched.ts';
import type { PathVerdict } from './verdict.ts';

const UNTOUCHED = 'it is missing both before this change and after it';

function checkFile(model: ProjectModel, file: MemoryFile): (PathVerdict | Promise<PathVerdict>)[] {
  const { project, focus } = model;
  const resolver = new PathResolver(project, file);
  const resolved = project
    .withinLimit(file, 'paths', extractPaths(file))
    .map((claim) => ({ claim, resolution: resolver.resolve(claim.reference) }))
    .filter(({ resolution }) => resolution !== NO_PATH);
  if (focus?.earlier) {
    const open = resolved.flatMap(({ claim, resolution }) =>
      resolution.status === 'missing' ? { claim, missing: resolution } : [],
    );
    focus.untouched.set(file.path, new Set(untouchedTexts(project, focus.earlier, file, resolver, open)));
  }
  const untouched = focus?.untouched.get(file.path);
  return resolved.map(({ claim, resolution }) => {
    if (resolution.status !== 'missing') return silentFor(claim, resolution);
    if (untouched?.has(claim.text)) return unknown(claim, UNTOUCHED);
    return traceMissing(project, claim, resolution).then((trace) =>
      judgeMissingPath(model, resolver, claim, resolution, trace),
    );
  });
}

/** All missing paths are traced at once, so that they share their git calls. */
export async function checkPaths(model: ProjectModel): Promise<PathVerdict[]> {
  return withOneFaultPerSpan(await Promise.all(filesToCheck(model).flatMap((file) => checkFile(model, file))));
}

/** `old/*.ts` names a folder and a pattern, and `old/{a,b}.ts` two files, but each is one thing to mend. */
function withOneFaultPerSpan(verdicts: readonly PathVerdict[]): PathVerdict[] {
  let last: PathClaim | undefined;
  return verdicts.filter(({ claim, fault }) => {
    if (!fault) return true;
    const isRepeat = last?.file === claim.file && last.span.start === claim.span.start;
    last = claim;
    return !isRepeat;
  });
}
