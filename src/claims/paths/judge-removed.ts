// Judges a path that history held, by when its line was written.

import { leadIns } from '../../markdown/lead-ins.ts';
import { stoodAt } from '../../memory/past-text.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { namesSuccessor, renameSafety } from '../../memory/renames.ts';
import { describeFate, type Fate } from '../../repository/history.ts';
import { nameOf, parentOf } from '../../util/paths.ts';
import { spanHolding } from '../../util/spans.ts';
import { disproved, excused, showPathIn, silentFor, unknown } from '../claim.ts';
import { hasCue, passageAround } from '../cues.ts';
import { homeFolderOf } from '../home-folder.ts';
import type { PathClaim } from './extract.ts';
import type { Missing } from './resolve.ts';
import { respell } from './respell.ts';
import type { Trace } from './trace.ts';
import type { PathVerdict } from './verdict.ts';
import { judgeWording } from './wording.ts';

/** How far from a path its successor is looked for, within its paragraph, item or row. */
const SUCCESSOR_DISTANCE = 600;

/** Whether the claim's sentence stood while the path existed, and was not filed under "Removed" since. */
async function wasTrueWhenWritten(model: ProjectModel, { file, span }: PathClaim, fate: Fate): Promise<boolean> {
  const { heading, intro } = leadIns(file.document, span.start);
  const titles = [heading, intro].flatMap((title) => (title && hasCue('pastSection', title.text) ? [title] : []));
  const parts = [passageAround(file.document, span), ...titles];
  const stood = parts.map((part) => stoodAt(model.project, model.memory, file, part, fate.lastSeenIn));
  return (await Promise.all(stood)).every(Boolean);
}

/** Whether the change that removed the path is also the one that brought it into the file. Its author knew of both. */
async function wasNamedOnRemoval({ project }: ProjectModel, { file, text }: PathClaim, fate: Fate): Promise<boolean> {
  const path = project.inside(file.content.realPath);
  if (path === undefined || !fate.departure) return false;
  const namedIn = async (commit: string) => (await project.history.contentAt(commit, path))?.includes(text);
  const { commit } = fate.departure;
  const [before, after] = await Promise.all([namedIn(fate.lastSeenIn), commit ? namedIn(commit) : true]);
  return before === false && after === true;
}

/** Whether the text also names where the path went, or, if git saw no rename, a file that came as this one left. */
function namesWhatFollowed({ file, span }: PathClaim, { path, movedTo, departure }: Fate): boolean {
  const { source, blocks } = file.document;
  const line = source.lineSpan(source.lineOf(span.start));
  const { start, end } = (source.text[line.start] !== '|' && spanHolding(blocks, span.start)) || line;
  const before = source.text.slice(Math.max(start, span.start - SUCCESSOR_DISTANCE), span.start);
  const around = `${before}\n${source.text.slice(span.end, Math.min(end, span.end + SUCCESSOR_DISTANCE))}`;
  const words = new Set(around.match(/[\w.-]*\w/g));
  const successors = departure?.movedTo
    ? [departure.movedTo, movedTo ?? departure.movedTo]
    : (departure?.changes ?? [])
        .filter((one) => one.status === 'A' && words.has(nameOf(one.path)))
        .map((one) => one.path);
  return successors.some((successor) => namesSuccessor(around, path, successor));
}

/** `.changeset/*.md` matches nothing after each release. Its folder stays, and its files did not move away. */
const isEmptiedQueue = ({ project }: ProjectModel, { reference }: PathClaim, { match, path, fate }: Trace) =>
  match === 'wildcard' && /\/\*\.\w+$/.test(reference.path) && !fate.movedTo && project.index.has(parentOf(path));

/** Many folders are called `data/`. One that was not right beside the memory file is weak evidence. */
const isCommonName = ({ project }: ProjectModel, { file, reference }: PathClaim, { match, base }: Trace) =>
  !/[/.]/.test(reference.path) && (match !== 'exact' || (base === '' && homeFolderOf(project, file) !== ''));

export async function judgeRemoved(
  model: ProjectModel,
  claim: PathClaim,
  { otherwise }: Missing,
  trace: Trace,
): Promise<PathVerdict> {
  const { fate } = trace;
  // A link should work whatever its sentence says.
  if (claim.reference.form === 'link') return reportRemoved(model, claim, trace);
  if (fate.isTransient || isEmptiedQueue(model, claim, trace))
    return unknown(claim, 'such files come and go, so it may come back');
  const [wasTrue, isAboutRemoval] = await Promise.all([
    wasTrueWhenWritten(model, claim, fate),
    wasNamedOnRemoval(model, claim, fate),
  ]);
  if (wasTrue) return reportRemoved(model, claim, trace);
  if (otherwise) return silentFor(claim, otherwise);
  if (isCommonName(model, claim, trace))
    return unknown(claim, 'the name was already gone when the line was written, so it may mean something else');
  if (namesWhatFollowed(claim, fate))
    return excused(claim, 'the line was written after the path went, and names what took its place');
  if (isAboutRemoval) return excused(claim, 'the change that removed the path wrote this mention of it');
  return judgeWording(claim, trace.match !== 'exact') ?? reportRemoved(model, claim, trace);
}

async function reportRemoved(model: ProjectModel, claim: PathClaim, trace: Trace): Promise<PathVerdict> {
  const { project } = model;
  const { base, path, fate, match } = trace;
  const show = showPathIn(project);
  const fell = describeFate(fate, show);
  if (match === 'wildcard')
    return disproved(claim, `no file matches it any more: ${show(path)} was ${fell}`, { type: 'removed' });
  const { shape } = claim.reference;
  const reason = `${path === claim.reference.path && shape !== 'alternative' && shape !== 'module' ? 'it' : show(path)} was ${fell}`;
  // These are not written as the path is, so the new path cannot just take their place.
  if (match === 'module' || shape === 'alternative' || shape === 'module')
    return disproved(claim, reason, { type: 'removed' });
  const safety = await renameSafety(model, claim.file, claim.span, fate);
  const text = fate.movedTo && safety !== 'harmful' && respell(project, claim, base, fate.movedTo);
  const isSafe = safety === 'safe' && match === 'exact' && !shape;
  return disproved(claim, reason, {
    type: 'removed',
    replacement: text ? { text, isSafe: isSafe && !/[\s`]/.test(text) } : undefined,
    namesSuccessor: safety === 'harmful',
  });
}
