import type { ProjectModel } from '../../memory/project-model.ts';
import { silentFor } from '../claim.ts';
import { extractPaths, type PathClaim } from './extract.ts';
import { judgeMissingPath, judgeWording, type PathVerdict } from './judge.ts';
import { type Candidate, PathResolver } from './resolve.ts';

/** All questions to history are asked before this returns, so that they share one git call. */
export function checkPaths(model: ProjectModel): Promise<PathVerdict[]> {
  const { project, memory } = model;
  const judgeWithHistory = async (claim: PathClaim, candidates: readonly Candidate[]) =>
    judgeMissingPath(model, claim, candidates, await project.history.fatesOf(candidates.map(({ path }) => path)));
  return Promise.all(
    memory.withClaims.flatMap((file) => {
      const resolver = new PathResolver(project, file);
      return project.withinLimit(file, 'paths', extractPaths(file)).map((claim) => {
        const resolution = resolver.resolve(claim.reference);
        if (resolution.status !== 'missing') return silentFor(claim, resolution);
        return judgeWording(claim) ?? judgeWithHistory(claim, resolution.candidates);
      });
    }),
  );
}
