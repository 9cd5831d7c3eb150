import type { ProjectModel } from '../../memory/project-model.ts';
import { extractNames } from './extract.ts';
import { judgeName, type NameVerdict } from './judge.ts';
import { resolveNames } from './resolve.ts';

export async function checkNames({ project, memory }: ProjectModel): Promise<NameVerdict[]> {
  const claims = memory.withClaims.flatMap(extractNames);
  const resolutionOf = await resolveNames(
    project,
    claims.map(({ name }) => name),
  );
  return claims.map((claim) => judgeName(claim, resolutionOf(claim.name)));
}
