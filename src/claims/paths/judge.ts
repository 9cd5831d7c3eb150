// Decides whether a path that is not among the project's files is a fault.
import type { ProjectModel } from '../../memory/project-model.ts';
import { renameSafety } from '../../memory/renames.ts';
import type { FileIndex } from '../../repository/file-index.ts';
import { describeFate, type Fate } from '../../repository/history.ts';
import type { Project } from '../../repository/project.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { extensionOf, nameOf, parentOf } from '../../util/paths.ts';
import { disproved, excused, showPathIn, unknown, type Verdict } from '../claim.ts';
import { CALLED_GONE, cuesAround, hasCue } from '../cues.ts';
import { hasExtension, type PathClaim } from './extract.ts';
import { type Candidate, isSurelyAbsent } from './resolve.ts';
import { respell } from './respell.ts';

interface PathFault {
  /** `removed`: history held it. `not-in-folder`: its folder has files of its type but not this one, which proves less. */
  type: 'removed' | 'broken-link' | 'not-in-folder';
  /** What to write instead. It is safe if it is the one right answer. */
  replacement?: { text: string; isSafe: boolean };
  /** The text around it has the new name already, so writing that again would garble it. */
  namesSuccessor?: boolean;
}

export type PathVerdict = Verdict<PathClaim, PathFault>;

const BARE_DOMAIN = /^[\w-]+\.(com|org|io|dev|net|ai)\b/;

/** The verdict on a missing path, if its sentence alone settles it. A link should work whatever the sentence says. */
export function judgeWording(claim: PathClaim): PathVerdict | undefined {
  if (claim.reference.form === 'link') return undefined;
  const cues = cuesAround(claim.file.document, claim.span);
  if (cues.isGone) return excused(claim, CALLED_GONE);
  return cues.mayBeAbsent ? excused(claim, 'the text calls it generated, optional or yet to be created') : undefined;
}

/** `fates` tells what became of those candidates that history held. */
export async function judgeMissingPath(
  model: ProjectModel,
  claim: PathClaim,
  candidates: readonly Candidate[],
  fates: ReadonlyMap<string, Fate>,
): Promise<PathVerdict> {
  const { project } = model;
  const removed = candidates.find(({ path }) => fates.has(path));
  const fate = removed && fates.get(removed.path);
  const verdict = fate
    ? await judgeRemoved(model, claim, removed, fate)
    : claim.reference.form === 'link'
      ? judgeLink(project, claim, candidates[0] as Candidate)
      : judgeByFolder(project, claim, candidates);
  // Asked last, because it is slow.
  return verdict.fault && !candidates.every((candidate) => isSurelyAbsent(project, candidate))
    ? unknown(claim, 'it may exist where git does not list it, such as in an ignored folder or a submodule')
    : verdict;
}

async function judgeRemoved(
  model: ProjectModel,
  claim: PathClaim,
  { base, path }: Candidate,
  fate: Fate,
): Promise<PathVerdict> {
  const { project } = model;
  if (fate.isTransient && claim.reference.form !== 'link')
    return unknown(claim, 'it has come and gone several times, so it may come back');
  const show = showPathIn(project);
  const safety = await renameSafety(model, claim.file, claim.span, fate);
  const text = fate.movedTo && safety !== 'harmful' && respell(project, claim, base, fate.movedTo);
  return disproved(claim, `${path === claim.reference.path ? 'it' : show(path)} was ${describeFate(fate, show)}`, {
    type: 'removed',
    replacement: text ? { text, isSafe: safety === 'safe' && !/[\s`]/.test(text) } : undefined,
    namesSuccessor: safety === 'harmful',
  });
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

/** Without history, the only evidence against a path is that its folder exists and holds files like it. */
function judgeByFolder(project: Project, claim: PathClaim, candidates: readonly Candidate[]): PathVerdict {
  const { index } = project;
  const { path, form } = claim.reference;
  if (form !== 'code' || !/\w\/.*\.\w+$/.test(path) || /[[\]]/.test(path))
    return unknown(claim, 'history does not show it, and it is not written as the full path of one file');
  if (!isSourceFile(path) && !/^docs?\//i.test(path))
    return unknown(claim, 'history does not show it, and it may be a data file that is made at run time');
  if (/\d{4}/.test(path)) return unknown(claim, 'history does not show it, and its number suggests a made-up name');
  if (index.filesNamed(nameOf(path)).some((other) => other.startsWith(`${parentOf(path)}/`)))
    return unknown(claim, 'it may be short for a file of this name deeper in its folder');
  const likely = candidates.find((candidate) => hasSiblingOfSameType(index, candidate.path));
  if (!likely) return unknown(claim, 'history does not show it, and its folder holds no file of its type');
  return cuesAround(claim.file.document, claim.span).isExample
    ? excused(claim, 'the text may give it as an example')
    : doesNotExist(project, claim, likely, 'not-in-folder');
}

const hasSiblingOfSameType = (index: FileIndex, path: string) =>
  index
    .filesIn(parentOf(path))
    .some((other) => parentOf(other) === parentOf(path) && extensionOf(other) === extensionOf(path));

/** If just one file of the project has the same name, it is suggested. */
function doesNotExist(project: Project, claim: PathClaim, candidate: Candidate, type: PathFault['type']): PathVerdict {
  const [sameName, another] = project.index.filesNamed(nameOf(claim.reference.path));
  const text = sameName && !another && respell(project, claim, candidate.base, sameName);
  return disproved(claim, `${project.show(project.absolute(candidate.path))} does not exist`, {
    type,
    replacement: text ? { text, isSafe: false } : undefined,
  });
}
