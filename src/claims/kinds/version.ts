// "The project uses this release of this package or runtime."

import { lowestOf } from '../../ecosystems/shared/ranges.ts';
import { evidenceOfTarget } from '../../repository/evidence.ts';
import type { Project } from '../../repository/project.ts';
import { LARGEST_TEXT, stateOfOneFile } from '../../repository/state.ts';
import { groupBy, once } from '../../util/collections.ts';
import { contains } from '../../util/spans.ts';
import { type Excuse, hasCue, readAround } from '../cues.ts';
import { excused, type Fault, type Kind, type Lead } from '../kind.ts';
import { compare, type Mismatch } from '../versions/compare.ts';
import { extractVersions, type VersionClaim } from '../versions/extract.ts';
import { type Requirement, requirementsIn, resolvePackages } from '../versions/resolve.ts';
import { excuseForVersion } from '../versions/wording.ts';

interface Version extends VersionClaim {
  /** What its document says of the same package. */
  namesakes: readonly VersionClaim[];
  requirements(): readonly Requirement[];
}

const MOST_MANIFESTS = 3;
/** Two versions within so many characters are read as a comparison. */
const COMPARISON_DISTANCE = 200;
const EXCUSES: Excuse[] = [
  { cues: 'warning', in: ['heading', 'intro'], reason: 'it stands in a list of what not to do' },
];

/** The version in use stands near it, or one sentence outside a changelog sets the two side by side. */
function isCompared({ file, span, release, namesakes }: Version, inUse: string): boolean {
  const giving = (wanted: string) => namesakes.filter((other) => other.release.join('.') === wanted);
  const current = giving(inUse).map((other) => other.span.start);
  const isInOneClause = (old: VersionClaim) => {
    const { source } = file.document;
    const { span: clause, heading } = readAround(file.document, old.span);
    const isBeside = (at: number) => contains(clause, at) && source.lineOf(at) === source.lineOf(old.span.start);
    return current.some(isBeside) && !hasCue('record', heading);
  };
  return (
    current.some((at) => Math.abs(at - span.start) < COMPARISON_DISTANCE) ||
    giving(release.join('.')).some(isInOneClause)
  );
}

function faultOf(
  project: Project,
  claim: Version,
  { meaning }: Mismatch,
  against: Requirement,
  commit?: string,
): Fault {
  const { product, release, file } = claim;
  const { manifest, name, range, allowed } = against;
  const inUse = allowed[0]?.from ? lowestOf(allowed).slice(0, release.length).join('.') : undefined;
  const [written, fact] = [`${product} ${release.join('.')}`, `${project.showInside(manifest)} has ${name} ${range}`];
  return {
    evidence: {
      ...evidenceOfTarget(project, manifest),
      ...(commit && { change: 'edited' }),
      ...(inUse && { successor: inUse }),
    },
    message:
      meaning === 'oldest'
        ? `the text gives ${written} as the minimum, but this project does not allow it`
        : `${file.reader} will write for ${written}, which this project does not use`,
    fact: `${claim.text}: ${fact}`,
    cause: commit ? `${fact}; ${commit} ruled the old version out` : fact,
    remedy: `write ${inUse ? `${product} ${inUse}` : 'the version in use'}, or leave the version out`,
    isRemedySpecific: true,
    excuse:
      excuseForVersion(claim, meaning) ??
      (inUse && isCompared(claim, inUse) ? 'the text sets it beside the version in use' : undefined),
  };
}

function leadTo(project: Project, claim: Version, mismatch: Mismatch, against: Requirement): Lead {
  const { support, manifest, name } = against;
  const clue = (text: string) =>
    text.length <= LARGEST_TEXT &&
    requirementsIn(support, stateOfOneFile(text), manifest, new Set([name])).some(mismatch.describes);
  const key = [
    'version',
    support.runtime,
    manifest,
    name,
    claim.release.join(),
    mismatch.meaning,
    !mismatch.unlessOutdated,
  ];
  return {
    search: { key, files: [manifest], clue },
    explain: async ({ commit }) => faultOf(project, claim, mismatch, against, commit),
  };
}

export const versionKind: Kind<Version> = {
  family: 'version',
  plural: 'versions',
  extract(file, project) {
    const claims = extractVersions(file);
    const byName = groupBy(claims, ({ packageName }) => packageName);
    const all = once(() => resolvePackages(project.state, new Set(byName.keys())));
    return claims.map((claim) => ({
      ...claim,
      namesakes: byName.get(claim.packageName) ?? [],
      requirements: () => all().get(claim.packageName) ?? [],
    }));
  },
  resolve(claim, project) {
    const mismatch = compare(claim, claim.requirements());
    if (mismatch.outcome !== 'ruled-out') return mismatch;
    // No later change makes a changelog false.
    if (hasCue('record', readAround(claim.file.document, claim.span).heading))
      return excused('it stands in a record of past changes');
    const { against, unlessOutdated } = mismatch;
    return {
      outcome: 'fails',
      leads: () => against.slice(0, MOST_MANIFESTS).map((one) => leadTo(project, claim, mismatch, one)),
      otherwise: unlessOutdated,
      withoutHistory: () => faultOf(project, claim, mismatch, against[0]),
      excuses: EXCUSES,
      // Where another manifest still allows the version, time alone does not show that the line is about this one.
      words: unlessOutdated && 'always',
    };
  },
};
