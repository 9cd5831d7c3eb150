// The evidence against a path that history never held: it is a link, or its folder and its neighbours exist.

import { evidenceOfTarget } from '../../repository/evidence.ts';
import type { FileIndex } from '../../repository/file-index.ts';
import type { Project } from '../../repository/project.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { extensionOf, join, nameOf, parentOf } from '../../util/paths.ts';
import { hasCue } from '../cues.ts';
import { excused, type Fault, MAY_BE_UNLISTED, type Silence, unknown, writing } from '../kind.ts';
import { wasNeverThere } from '../removed.ts';
import { neighboursOf } from './extract.ts';
import { hasExtension, type PathClaim, respell } from './reference.ts';
import type { Candidate, PathResolver } from './resolve.ts';

const BARE_DOMAIN = /^[\w-]+\.(com|org|io|dev|net|ai)\b/;
/** The neighbours of a path speak against it if most of them exist, and at least this many. */
const FEWEST_NEIGHBOURS = 2;

type Suspicion = Silence | (Pick<Fault, 'message' | 'severity'> & { place: Candidate });

/** What the other paths of the claim's list or table name, if enough of them exist to speak against it. */
function existingNeighbours(resolver: PathResolver, { file, reference }: PathClaim): string[] | undefined {
  const neighbours = neighboursOf(file.document, reference).filter(({ path }) => path !== reference.path);
  const found = neighbours.flatMap((other) => resolver.targets(other).slice(0, 1));
  return found.length >= FEWEST_NEIGHBOURS && found.length * 2 > neighbours.length ? found : undefined;
}

/** Where a bare name belongs, if its neighbours are all in one folder. */
function placeBeside(neighbours: readonly string[], name: string): Candidate[] {
  const [base, another] = new Set(neighbours.map(parentOf));
  return base === undefined || another !== undefined ? [] : [{ base, path: join(base, name) }];
}

function ofLink({ index }: Project, { file, reference: { path, start } }: PathClaim, place: Candidate): Suspicion {
  // `[text](url)` shows the syntax, and `/docs/intro` or `example.com/a.html` is a page of a site.
  const mayBeOnSite = path.startsWith('/') || BARE_DOMAIN.test(path);
  const isFile = hasExtension(path) ? !mayBeOnSite || index.has(parentOf(place.path) || '/') : /^\.\.?\//.test(path);
  if (!isFile) return unknown('the address may be a page of a site, or a placeholder');
  const beforeLink = file.document.source.text.slice(Math.max(0, start - 60), start).replace(/\[[^[]*$/, '');
  return hasCue('exampleLink', beforeLink)
    ? excused('the text gives the link as an example')
    : { place, message: 'this link leads nowhere' };
}

const hasSiblingOfSameType = (index: FileIndex, path: string) =>
  index.someFileIn(
    parentOf(path),
    (other) => parentOf(other) === parentOf(path) && extensionOf(other) === extensionOf(path),
  );

function byFolder(
  { index }: Project,
  resolver: PathResolver,
  claim: PathClaim,
  candidates: readonly Candidate[],
): Suspicion {
  const { path, form } = claim.reference;
  const isBare = !path.includes('/');
  const neighbours = form === 'code' && hasExtension(path) ? existingNeighbours(resolver, claim) : undefined;
  const isOneFile = isBare ? neighbours && !path.startsWith('.') : /\w\/.*\.\w+$/.test(path);
  if (form !== 'code' || !isOneFile || /[[\]]/.test(path))
    return unknown('history does not show it, and it is not written as the full path of one file');
  if (!isSourceFile(path) && !/^docs?\//i.test(path))
    return unknown('history does not show it, and it may be a data file that is made at run time');
  if (/\d{4}/.test(path)) return unknown('history does not show it, and its number suggests a made-up name');
  if (index.filesNamed(nameOf(path)).some((other) => isBare || other.startsWith(`${parentOf(path)}/`)))
    return unknown('it may be short for a file of this name deeper in its folder');
  const places = isBare ? placeBeside(neighbours ?? [], path) : candidates;
  const place = places.find((one) => hasSiblingOfSameType(index, one.path));
  if (!place) return unknown('history does not show it, and its folder holds no file of its type');
  return neighbours
    ? { place, message: 'this path is missing, although those listed with it exist' }
    : { place, message: 'this path may be out of date', severity: 'info' };
}

export function neverSeen(
  project: Project,
  resolver: PathResolver,
  claim: PathClaim,
  candidates: readonly Candidate[],
): Fault | Silence {
  const { reference, span } = claim;
  const [nearest] = candidates;
  if (!nearest) return unknown('history shows no file that it may have meant');
  const suspicion =
    reference.form === 'link' ? ofLink(project, claim, nearest) : byFolder(project, resolver, claim, candidates);
  if ('outcome' in suspicion) return suspicion;
  const { place, ...wording } = suspicion;
  if (![place, ...candidates].every(({ path }) => wasNeverThere(project, path))) return MAY_BE_UNLISTED;
  // If just one file of the project has the same name, it is suggested.
  const [sameName, another] = project.index.filesNamed(nameOf(reference.path));
  const text = sameName && !another && !reference.shape && respell(project, claim, place.base, sameName);
  return {
    ...wording,
    evidence: evidenceOfTarget(project, place.path),
    cause: `${project.showInside(place.path)} does not exist`,
    remedy: 'correct the path, or remove the mention',
    successor: text
      ? { mentions: [], fix: writing(span, text, `write ${text}, if that is the file meant`) }
      : undefined,
  };
}
