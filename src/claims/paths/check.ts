import type { ProjectModel } from '../../memory/project-model.ts';
import { silentFor } from '../claim.ts';
import { extractPaths, type PathClaim } from './extract.ts';
import { judgeMissingPath } from './judge.ts';
import { NO_PATH, PathResolver } from './resolve.ts';
import { traceMissing } from './trace.ts';
import type { PathVerdict } from './verdict.ts';

type Pending = PathVerdict | Promise<PathVerdict>;

/** The first questions to history are all asked before this returns, so that they share one git call. */
export async function checkPaths(model: ProjectModel): Promise<PathVerdict[]> {
  const { project, memory } = model;
  const verdicts = await Promise.all(
    memory.withClaims.flatMap((file) => {
      const resolver = new PathResolver(project, file);
      return project.withinLimit(file, 'paths', extractPaths(file)).flatMap((claim): Pending | [] => {
        const resolution = resolver.resolve(claim.reference);
        if (resolution === NO_PATH) return [];
        if (resolution.status !== 'missing') return silentFor(claim, resolution);
        return traceMissing(project, claim, resolution).then((trace) =>
          judgeMissingPath(model, resolver, claim, resolution, trace),
        );
      });
    }),
  );
  return withOneFaultPerSpan(verdicts);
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
