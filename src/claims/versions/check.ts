import { manifestsOf } from '../../ecosystems/manifests.ts';
import { rootOf } from '../../loading/load.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { stoodAt } from '../../memory/past-text.ts';
import { filesToCheck, type ProjectModel } from '../../memory/project-model.ts';
import { groupBy } from '../../util/collections.ts';
import { parentOf } from '../../util/paths.ts';
import { excused, showPathIn, silentFor } from '../claim.ts';
import { compare, type Mismatch } from './compare.ts';
import { extractVersions, type VersionClaim } from './extract.ts';
import { judgeMismatch, type Past, type VersionVerdict } from './judge.ts';
import { PastManifests } from './past.ts';
import { resolvePackages } from './resolve.ts';
import { isInRecord } from './wording.ts';

/** History is searched for so many versions of one file, and in so many manifests for each. */
const MOST_SEARCHES = 50;
const MOST_MANIFESTS = 3;

export async function checkVersions(model: ProjectModel): Promise<VersionVerdict[]> {
  const { project, memory } = model;
  const byFile = filesToCheck(model).map((file) => ({
    file,
    claims: project.withinLimit(file, 'versions', extractVersions(file)),
  }));
  const names = new Set(byFile.flatMap(({ claims }) => claims.map(({ packageName }) => packageName)));
  const requirements = resolvePackages(manifestsOf(project), names);
  const pastManifests = new PastManifests(project.history, names);
  const show = showPathIn(project);

  async function pastOf({ file, span }: VersionClaim, { against, describes }: Mismatch): Promise<Past | undefined> {
    const found = await Promise.all(
      against.slice(0, MOST_MANIFESTS).map(async (requirement) => {
        const turn = await pastManifests.turnOf(requirement, describes);
        if (!turn) return [];
        return { ...turn, requirement, didLineStand: await stoodAt(project, memory, file, span, turn.lastHeldIn) };
      }),
    );
    return found.flat().find(({ didLineStand }) => didLineStand) ?? found.flat()[0];
  }

  function checkFile(file: MemoryFile, claims: readonly VersionClaim[]): Promise<VersionVerdict>[] {
    const folder = project.inside(parentOf(rootOf(file).path).replace(/\/\.claude(?:\/rules(?:\/.*)?)?$/, '')) ?? '';
    const namesakes = groupBy(claims, ({ packageName }) => packageName);
    let searches = 0;
    return claims.map(async (claim) => {
      const result = compare(claim, folder, requirements.get(claim.packageName) ?? []);
      if (result.status !== 'ruled-out') return silentFor(claim, result);
      if (isInRecord(claim)) return excused(claim, 'it stands in a record of past changes');
      searches += 1;
      if (searches > MOST_SEARCHES)
        project.notices.add(
          `Only the first ${MOST_SEARCHES} doubtful versions in ${project.show(file.path)} were looked up in history.`,
        );
      const past = searches > MOST_SEARCHES ? undefined : await pastOf(claim, result);
      return judgeMismatch(claim, result, past, namesakes.get(claim.packageName) ?? [], show);
    });
  }

  return Promise.all(byFile.flatMap(({ file, claims }) => checkFile(file, claims)));
}
