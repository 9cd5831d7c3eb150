// "This entry of a directory tree exists", and the file names in the comments of a tree.

import { evidenceOfTarget } from '../../repository/evidence.ts';
import { comesAndGoes, formerFilesAt } from '../../repository/fates.ts';
import type { Past } from '../../repository/past.ts';
import type { Project } from '../../repository/project.ts';
import { bisect, once } from '../../util/collections.ts';
import { extensionOf, join, nameOf, parentOf } from '../../util/paths.ts';
import { type Span, spanHolding } from '../../util/spans.ts';
import { listOf } from '../../util/words.ts';
import { type Excuse, excuseFor, hasCue, readAround } from '../cues.ts';
import type { ClaimDocument } from '../document.ts';
import type { Claim, Failure, Fault, Kind, Lead, Resolution, Silence } from '../kind.ts';
import { claimAt, excused, holds, MAY_BE_UNLISTED, unknown, writing } from '../kind.ts';
import { removalOf, wasNeverThere } from '../removed.ts';
import { type Drawing, extractDrawings, flatten, type Remark } from '../trees/extract.ts';
import { type PlacedEntry, type Placement, TreeResolver } from '../trees/resolve.ts';
import { bestOf, doubtAbout, isLikeness, removedBelow, sizeOf, surveyOf } from '../trees/survey.ts';

interface TreeClaim extends Claim {
  /** The entries of a drawing are resolved together. */
  resolutions(): Promise<Map<Span, Resolution>>;
}

const NOT_TODAY = 'the text gives the tree as an example, a plan or an output';
const EXCUSES: Excuse[] = [
  { cues: 'absentEntry', in: ['after'], reason: 'its comment calls it generated, optional or planned' },
];
const REMEDY = 'correct the entry, or remove it';
const COVERED: Silence = { ...unknown('it is part of a fault further up in the tree'), isCovered: true };
const MOST_NAMED = 4;

/** A tree is one code block or paragraph. One that is drawn as a list is many blocks, so its section stands for it. */
function partAt({ document: { blocks, sections, source } }: ClaimDocument, offset: number): string {
  const block = spanHolding(blocks, offset);
  if (block && block.kind !== 'item') return `the tree at line ${source.lineOf(block.start)}`;
  const section = sections[bisect(sections.length, (index) => (sections[index]?.start ?? 0) > offset) - 1];
  return `the tree below line ${source.lineOf(section?.start ?? 0)}`;
}

function leadTo(
  project: Project,
  past: Past,
  file: ClaimDocument,
  span: Span,
  path: string,
  needsTime: boolean,
): Lead[] {
  return removalOf(
    project,
    past,
    path,
    (loss, { successor, isCertain }) => {
      if (comesAndGoes(past, path)) return unknown('it has come and gone several times, so it may come back');
      // Only a rename within one folder has a fix. After a move, the entry belongs on another branch.
      const stayed = successor !== undefined && parentOf(successor) === parentOf(path);
      const text = file.document.source.slice(span).replace(/[^/]+(?=\/?$)/, () => nameOf(successor ?? ''));
      const fix = writing(span, text, `write ${text}`, isCertain && !/[\s`]/.test(text));
      return {
        ...loss,
        message: 'this tree shows a path that is gone',
        remedy: REMEDY,
        part: partAt(file, span.start),
        successor: stayed ? loss.successor && { ...loss.successor, fix } : undefined,
      };
    },
    { needsTime },
  );
}

function notInTree(project: Project, { path }: PlacedEntry): Omit<Fault, 'evidence'> {
  const [namesake, another] = project.index.endingIn(nameOf(path));
  const hint = namesake && !another ? `; there is ${project.showInside(namesake)}` : '';
  const absent = `${project.showInside(path)} does not exist`;
  return {
    message: 'this tree shows a path that does not exist',
    fact: absent + hint,
    cause: `${absent}, though other entries of the tree do${hint}`,
    remedy: REMEDY,
  };
}

function wrongTree(project: Project, wrong: readonly PlacedEntry[], right: number): Omit<Fault, 'evidence'> {
  const named = listOf(
    wrong.map(({ path }) => project.showInside(path)),
    MOST_NAMED,
  );
  const cause = `${sizeOf(wrong)} of ${sizeOf(wrong) + right} entries do not exist: ${named}`;
  const remedy = 'draw the tree anew, or remove it; if it is a plan, say so above it';
  return { message: 'most of this tree does not exist', cause, fact: cause, remedy, isRemedySpecific: true };
}

function* resolveTree(
  project: Project,
  past: Past | undefined,
  file: ClaimDocument,
  drawing: Drawing,
  placement: Placement,
) {
  const claimed = placement.entries.filter(({ isOutermost }) => !isOutermost || drawing.form === 'drawn');
  const missing = claimed.filter(({ exists }) => !exists);
  if (placement.title) yield [placement.title.span, excused('it stands for the folder that the tree shows')] as const;
  for (const { entry, path, exists } of claimed)
    if (exists) yield [entry.span, holds('it exists where the tree shows it', path)] as const;
  if (!past || missing.length === 0) return;

  const { heading, intro } = readAround(file.document, { start: drawing.start, end: drawing.start });
  const [isOtherTime, isTemplate] = (['otherTime', 'template'] as const).map((list) =>
    hasCue(list, `${heading}\n${intro}`),
  );
  const formerPathOf = ({ entry, folder, path }: PlacedEntry) => {
    if (formerFilesAt(past, path).length > 0) return path;
    // A tree may leave out the folders on the way to a file.
    return entry.shape === 'file' && !isOtherTime && !isTemplate
      ? removedBelow(project, past, folder, entry.name)
      : undefined;
  };
  const former = new Map(missing.map((one) => [one, formerPathOf(one)]));
  const right = placement.entries.filter((one) => one.exists || former.get(one));
  const isPicture = isOtherTime || (isTemplate && !isLikeness(placement, right));
  const silenceOf = (one: PlacedEntry): Silence | undefined => {
    const doubt = doubtAbout(project, file, drawing, one);
    const excuse = doubt ? undefined : isPicture ? NOT_TODAY : excuseFor(file.document, one.entry.span, EXCUSES);
    return doubt
      ? unknown(doubt)
      : excuse
        ? excused(excuse)
        : wasNeverThere(project, one.path)
          ? undefined
          : MAY_BE_UNLISTED;
  };
  const silences = new Map(missing.filter((one) => !former.get(one)).map((one) => [one, silenceOf(one)]));
  const wrong = [...silences].flatMap(([one, silence]) => (silence ? [] : one));
  const survey = surveyOf(placement, right, wrong);
  const withoutHistory = (one: PlacedEntry): Fault | Silence => {
    const known = { evidence: evidenceOfTarget(project, one.path), part: partAt(file, one.entry.span.start) };
    if (!wrong.includes(one)) return silences.get(one) ?? unknown('history could not be read');
    if (survey.isMostlyWrong)
      return one === wrong[0] ? { ...known, ...wrongTree(project, wrong, right.length) } : COVERED;
    return survey.neighboursHold(one)
      ? { ...known, ...notInTree(project, one) }
      : unknown('too little of the tree holds to tell that it shows this repository');
  };
  for (const one of missing) {
    const [path, { span, children }] = [former.get(one), one.entry];
    const failure: Failure = {
      outcome: 'fails',
      leads: () => (path ? leadTo(project, past, file, span, path, !survey.showsThisRepository) : []),
      otherwise: path && isPicture ? excused(NOT_TODAY) : undefined,
      withoutHistory: () => withoutHistory(one),
      excuses: EXCUSES,
    };
    yield [span, failure] as const;
    const mayBeFault = path || (wrong.includes(one) && (survey.isMostlyWrong || survey.neighboursHold(one)));
    for (const child of flatten(children))
      yield [child.span, mayBeFault ? COVERED : unknown('its folder was not found')] as const;
  }
}

/** The folder of a name in a comment is not drawn, so only time can prove it stale. */
function resolveRemark(
  project: Project,
  file: ClaimDocument,
  { span, name }: Remark,
  about: PlacedEntry | undefined,
): Failure {
  const folders = [
    ...(about ? [...(about.entry.shape === 'file' ? [] : [about.path]), about.folder] : []),
    file.home,
    '',
  ];
  return {
    outcome: 'fails',
    leads: (past) =>
      [...folders.map((folder) => join(folder, name)), removedBelow(project, past, file.home, name) ?? []]
        .flat()
        .flatMap((path) => leadTo(project, past, file, span, path, true)),
    withoutHistory: () => unknown('history does not show that it existed while this line stood'),
  };
}

async function resolveDrawing(project: Project, file: ClaimDocument, drawing: Drawing): Promise<Map<Span, Resolution>> {
  const { index } = project;
  const trees = new TreeResolver(index, file, drawing).trees();
  const isAllThere = trees.flat().every(({ entries }) => entries.every(({ exists }) => exists));
  const past = isAllThere ? undefined : await project.history.past();
  const placements = trees.flatMap((own) => bestOf(own, past) ?? []);
  const placed = new Map(placements.flatMap(({ entries }) => entries).map((one) => [one.entry, one]));
  const resolutions = new Map<Span, Resolution>(
    placements.flatMap((one) => [...resolveTree(project, past, file, drawing, one)]),
  );
  for (const remark of drawing.remarks)
    if (index.endingIn(remark.name).length === 0 && index.hasExtension(extensionOf(remark.name)))
      resolutions.set(remark.span, resolveRemark(project, file, remark, remark.about && placed.get(remark.about)));
  return resolutions;
}

export const treeKind: Kind<TreeClaim> = {
  family: 'path',
  plural: 'names in directory trees',
  extract: (file, project) =>
    extractDrawings(file.document).flatMap((drawing) => {
      const resolutions = once(() => resolveDrawing(project, file, drawing));
      return [...flatten(drawing.entries), ...drawing.remarks].map(({ span }) => ({
        ...claimAt(file, span),
        resolutions,
      }));
    }),
  resolve: async ({ span, resolutions }) => (await resolutions()).get(span),
};
