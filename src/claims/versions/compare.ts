// Compares a version with what the manifests of today allow.
import { configuredFolderOf } from '../../ecosystems/shared/mise-files.ts';
import { lowestOf, overlaps, seriesOf } from '../../ecosystems/shared/ranges.ts';
import { isWithin, parentOf } from '../../util/paths.ts';
import { holds, type Silence, unknown } from '../kind.ts';
import type { VersionClaim } from './extract.ts';
import type { Requirement } from './resolve.ts';
import { type Meaning, meaningOf } from './wording.ts';

/** The manifests nearest to a claim rule it out. */
export interface Mismatch {
  outcome: 'ruled-out';
  meaning: Meaning;
  /** Those that rule it out, the nearest first. */
  against: [Requirement, ...Requirement[]];
  /** Set if today's manifests prove nothing alone: the verdict, unless the line followed one that has moved on. */
  unlessOutdated: Silence | undefined;
  /** Whether a requirement of an earlier commit is one that the claim described. */
  describes(then: Requirement): boolean;
}

const allowedBy = (one: Requirement | undefined) => holds('a manifest allows this version', one?.manifest);
/** For a pin in some subfolder, and for "Storage v2" beside a module `…/storage` that is at v1. */
const UNRELATED = unknown('nothing shows that it means what a manifest lists by this name');

const folderOf = (manifest: string) => configuredFolderOf(manifest) ?? parentOf(manifest);

/** The requirements in and below a folder, or else those of the nearest folder above it, or else all. */
function nearestTo(folder: string, requirements: readonly Requirement[]): readonly Requirement[] {
  const below = requirements.filter(({ manifest }) => isWithin(folder, manifest));
  if (below.length > 0) return below;
  const above = requirements.filter(({ manifest }) => isWithin(folderOf(manifest), folder));
  const deepest = above.reduce((most, { manifest }) => Math.max(most, folderOf(manifest).length), 0);
  return above.length > 0 ? above.filter(({ manifest }) => folderOf(manifest).length === deepest) : requirements;
}

export function compare(claim: VersionClaim, all: readonly Requirement[]): Silence | Mismatch {
  if (all.length === 0) return unknown('no manifest lists a package of this name');
  const folder = claim.file.home;
  const series = seriesOf(claim.release);
  const includes = ({ allowed }: Requirement) => overlaps(allowed, series);
  const reaches = ({ allowed }: Requirement) => overlaps(allowed, { from: series.from, to: Infinity });
  /** `^18` and `>=18` both name 18, while `>=16` only tolerates it. */
  const names = (one: Requirement) =>
    includes(one) &&
    (one.allowed.at(-1)?.to !== Infinity || claim.release.every((part, at) => part === lowestOf(one.allowed)[at]));
  const nearest = nearestTo(folder, all);
  const naming = nearest.filter(names);
  if (naming.some(({ isPin }) => !isPin)) return allowedBy(naming.find(({ isPin }) => !isPin));
  if (
    claim.release[0] !== 0 &&
    !all.some(({ allowed }) => overlaps(allowed, { from: seriesOf([1]).from, to: Infinity }))
  )
    return unknown('the package is at 0.x, so the number may be that of its product');

  const meaning = meaningOf(claim);
  // A pin says nothing of the oldest release that works, so it decides on a minimum only where nothing else does.
  const counts = (one: Requirement) => meaning !== 'oldest' || !one.isPin || nearest.every(({ isPin }) => isPin);
  const allows = (one: Requirement) =>
    meaning === 'at-least' || (meaning === 'oldest' && one.isPin) ? reaches(one) : includes(one);
  if (naming.some(counts)) return allowedBy(naming.find(counts));
  const [first, ...others] = nearest.filter((one) => counts(one) && !allows(one));
  if (!first) return allowedBy(nearest.find(counts));
  const elsewhere = all.find((one) => counts(one) && allows(one));
  if (elsewhere && meaning === 'at-least') return allowedBy(elsewhere);
  const against: Mismatch['against'] = [first, ...others];
  const isDoubtful = (one: Requirement) =>
    (one.isPin && !isWithin(folderOf(one.manifest), folder)) || (one.isNameShortened && !reaches(one));
  const unlessOutdated = elsewhere ? allowedBy(elsewhere) : against.every(isDoubtful) ? UNRELATED : undefined;
  const describes = unlessOutdated || meaning === 'oldest' ? names : allows;
  return { outcome: 'ruled-out', meaning, against, unlessOutdated, describes };
}
