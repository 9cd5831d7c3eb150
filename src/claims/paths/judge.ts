// Decides whether a path that is not among the project's files is a fault.

import type { ProjectModel } from '../../memory/project-model.ts';
import type { FileIndex } from '../../repository/file-index.ts';
import type { Project } from '../../repository/project.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { below, extensionOf, join, nameOf, parentOf } from '../../util/paths.ts';
import { disproved, excused, MAY_BE_UNLISTED, silentFor, unknown } from '../claim.ts';
import { hasCue } from '../cues.ts';
import type { PathClaim } from './extract.ts';
import { judgeRemoved } from './judge-removed.ts';
import { neighboursOf } from './neighbours.ts';
import { hasExtension } from './reference.ts';
import { type Candidate, isSurelyAbsent, type Missing, type PathResolver } from './resolve.ts';
import { respell } from './respell.ts';
import type { Trace } from './trace.ts';
import type { PathFault, PathVerdict } from './verdict.ts';
import { judgeWording } from './wording.ts';

const BARE_DOMAIN = /^[\w-]+\.(com|org|io|dev|net|ai)\b/;
/** The neighbours of a path speak against it if most of them exist, and at least this many. */
const FEWEST_NEIGHBOURS = 2;

/** `trace` tells what became of the path, if history held it. */
export async function judgeMissingPath(
  model: ProjectModel,
  resolver: PathResolver,
  claim: PathClaim,
  missing: Missing,
  trace: Trace | undefined,
): Promise<PathVerdict> {
  const { project } = model;
  // Whether it is ignored is asked last, because that is slow.
  const verdict = trace
    ? await judgeRemoved(model, claim, missing, trace)
    : judgeNeverSeen(project, resolver, claim, missing);
  const places = trace ? [...missing.candidates, trace] : missing.candidates;
  // A folder that history never held may have been made just now, for files to come.
  const isNewFolder = () => !trace && places.some(({ path }) => project.presence(project.absolute(path)) === 'present');
  const mayBeUnlisted = () =>
    isNewFolder() ||
    !places.every((place) => isSurelyAbsent(project, place)) ||
    (trace && areItsFilesIgnored(project, trace));
  return verdict.fault && mayBeUnlisted() ? unknown(claim, MAY_BE_UNLISTED) : verdict;
}

/** Whether a folder only left git, as output does when a pattern such as `out/*.js` starts to ignore it. */
function areItsFilesIgnored(project: Project, { path, fate }: Trace): boolean {
  const file = fate.departure?.changes.find((change) => change.status === 'D' && below(path, change.path));
  return file !== undefined && project.isUnlisted(project.absolute(file.path));
}

export function judgeNeverSeen(
  project: Project,
  resolver: PathResolver,
  claim: PathClaim,
  { candidates, otherwise }: Missing,
): PathVerdict {
  if (otherwise) return silentFor(claim, otherwise);
  const [nearest] = candidates;
  if (!nearest) return unknown(claim, 'history shows no file that it may have meant');
  if (claim.reference.form === 'link') return judgeLink(project, claim, nearest);
  return judgeByFolder(project, resolver, claim, candidates);
}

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

function judgeLink(project: Project, claim: PathClaim, nearest: Candidate): PathVerdict {
  const { path, start } = claim.reference;
  // `[text](url)` shows the syntax, and `/docs/intro` or `example.com/a.html` is a page of a site.
  const mayBeOnSite = path.startsWith('/') || BARE_DOMAIN.test(path);
  const isFile = hasExtension(path)
    ? !mayBeOnSite || project.index.has(parentOf(nearest.path) || '/')
    : /^\.\.?\//.test(path);
  if (!isFile) return unknown(claim, 'the address may be a page of a site, or a placeholder');
  const beforeLink = claim.file.document.source.text.slice(Math.max(0, start - 60), start).replace(/\[[^[]*$/, '');
  return hasCue('exampleLink', beforeLink)
    ? excused(claim, 'the text gives the link as an example')
    : doesNotExist(project, claim, nearest, 'broken-link');
}

/** Without history, the evidence against a path is that its folder holds files like it, and that its neighbours exist. */
function judgeByFolder(
  project: Project,
  resolver: PathResolver,
  claim: PathClaim,
  candidates: readonly Candidate[],
): PathVerdict {
  const { index } = project;
  const { path, form } = claim.reference;
  const isBare = !path.includes('/');
  const neighbours = hasExtension(path) ? existingNeighbours(resolver, claim) : undefined;
  const isOneFile = isBare ? neighbours && !path.startsWith('.') : /\w\/.*\.\w+$/.test(path);
  if (form !== 'code' || !isOneFile || /[[\]]/.test(path))
    return unknown(claim, 'history does not show it, and it is not written as the full path of one file');
  if (!isSourceFile(path) && !/^docs?\//i.test(path))
    return unknown(claim, 'history does not show it, and it may be a data file that is made at run time');
  if (/\d{4}/.test(path)) return unknown(claim, 'history does not show it, and its number suggests a made-up name');
  if (index.filesNamed(nameOf(path)).some((other) => isBare || other.startsWith(`${parentOf(path)}/`)))
    return unknown(claim, 'it may be short for a file of this name deeper in its folder');
  const places = isBare ? placeBeside(neighbours ?? [], path) : candidates;
  const likely = places.find((place) => hasSiblingOfSameType(index, place.path));
  if (!likely) return unknown(claim, 'history does not show it, and its folder holds no file of its type');
  if (isBare && !isSurelyAbsent(project, likely)) return unknown(claim, MAY_BE_UNLISTED);
  return (
    judgeWording(claim, true) ??
    doesNotExist(project, claim, likely, neighbours ? 'not-with-neighbours' : 'not-in-folder')
  );
}

const hasSiblingOfSameType = (index: FileIndex, path: string) =>
  index
    .filesIn(parentOf(path))
    .some((other) => parentOf(other) === parentOf(path) && extensionOf(other) === extensionOf(path));

/** If just one file of the project has the same name, it is suggested. */
function doesNotExist(project: Project, claim: PathClaim, candidate: Candidate, type: PathFault['type']): PathVerdict {
  const [sameName, another] = project.index.filesNamed(nameOf(claim.reference.path));
  const text = sameName && !another && !claim.reference.shape && respell(project, claim, candidate.base, sameName);
  return disproved(claim, `${project.show(project.absolute(candidate.path))} does not exist`, {
    type,
    replacement: text ? { text, isSafe: false } : undefined,
  });
}
