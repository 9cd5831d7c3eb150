import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import { PastContents } from '../../repository/past-contents.ts';
import { claimAt, silentFor } from '../claim.ts';
import type { PlaceVerdict } from '../place-verdict.ts';
import { extractLocations } from './extract.ts';
import { judgeLocation } from './judge.ts';
import { LocationResolver } from './resolve.ts';

/** Checks heading anchors and line numbers. Whether their file exists is a claim of its own. */
export function checkLocations(model: ProjectModel): Promise<PlaceVerdict[]> {
  const { project } = model;
  const resolver = new LocationResolver(project);
  const past = new PastContents(project.history);
  return Promise.all(
    filesToCheck(model).flatMap((file) =>
      project.withinLimit(file, 'anchors and line numbers', extractLocations(file.document)).map(async (location) => {
        const claim = claimAt('path', file, location.span);
        const resolution = resolver.resolve(file, location);
        if (resolution.status !== 'missing') return silentFor(claim, resolution);
        const last = await past.lastVersion(resolution.path, (text) => resolver.has(text, location.place));
        return judgeLocation(model, resolver, claim, location, resolution, last);
      }),
    ),
  );
}
