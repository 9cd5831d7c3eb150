import { manifestsOf } from '../../ecosystems/manifests.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { showPathIn } from '../claim.ts';
import { extractVersions } from './extract.ts';
import { judgeVersion, judgeWording, type VersionVerdict } from './judge.ts';
import { resolvePackages } from './resolve.ts';

export function checkVersions({ project, memory }: ProjectModel): VersionVerdict[] {
  const claims = memory.withClaims.flatMap((file) => project.withinLimit(file, 'versions', extractVersions(file)));
  const byWording = claims.map(judgeWording);
  const open = claims.filter((_, at) => !byWording[at]);
  const requirements = resolvePackages(
    manifestsOf(project),
    open.map(({ packageName }) => packageName),
  );
  const show = showPathIn(project);
  return claims.map(
    (claim, at) => byWording[at] ?? judgeVersion(claim, requirements.get(claim.packageName) ?? [], open, show),
  );
}
