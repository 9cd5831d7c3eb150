// "This file or folder exists": a path in a code span, a link, a command or plain prose.
import { nameOfMoment } from '../../repository/evidence.ts';
import { comesAndGoes, describeFate } from '../../repository/fates.ts';
import type { Past } from '../../repository/past.ts';
import type { Project } from '../../repository/project.ts';
import { remember } from '../../util/collections.ts';
import { parentOf } from '../../util/paths.ts';
import { type Excuse, MAY_BE_EXAMPLE } from '../cues.ts';
import type { ClaimDocument } from '../document.ts';
import { claimAt, excused, type Kind, type Lead, MAY_BE_UNLISTED, unknown, writing } from '../kind.ts';
import { pathReferences } from '../paths/extract.ts';
import { type Match, matchesOf } from '../paths/matches.ts';
import { neverSeen } from '../paths/never-seen.ts';
import { type PathClaim, respell } from '../paths/reference.ts';
import { type Missing, PathResolver, tailOf } from '../paths/resolve.ts';
import { isSurelyAbsent, removalOf } from '../removed.ts';

const EXCUSES: Excuse[] = [
  { cues: 'made', in: ['clause'], reason: 'the text calls it generated, optional or yet to be created' },
  { cues: 'becomes', in: ['after'], reason: 'the text tells what it turns into' },
  { cues: 'general', in: ['clause', 'intro'], ...MAY_BE_EXAMPLE },
  { cues: 'made', in: ['intro'], ...MAY_BE_EXAMPLE },
  { cues: 'planned', in: ['intro'], ...MAY_BE_EXAMPLE },
  { cues: 'exampleSection', in: ['heading'], ...MAY_BE_EXAMPLE },
];

const resolvers = new WeakMap<ClaimDocument, PathResolver>();

const isUnlisted = (project: Project, { candidates }: Missing) =>
  !candidates.every(({ path }) => isSurelyAbsent(project, path));

function leadTo(project: Project, past: Past, claim: PathClaim, missing: Missing, { path, base, how }: Match): Lead[] {
  const { file, span, reference } = claim;
  const { shape, form } = reference;
  // Many folders are called `data/`. One that was not right beside the document is weak evidence.
  const isCommonName = !/[/.]/.test(reference.path) && (how !== 'exact' || (base === '' && file.home !== ''));
  const needsTime =
    form !== 'link' && (isCommonName || how === 'module' || (how !== 'exact' && missing.tails === 'common'));
  return removalOf(
    project,
    past,
    path,
    (loss, fate) => {
      const { successor, isCertain } = fate;
      // `.changeset/*.md` matches nothing after each release. Its folder stays, and its files did not move away.
      const isEmptiedQueue =
        how === 'wildcard' && /\/\*\.\w+$/.test(reference.path) && !successor && project.index.has(parentOf(path));
      if (form !== 'link' && (isEmptiedQueue || comesAndGoes(past, path)))
        return unknown('such files come and go, so it may come back');
      if (form !== 'link' && successor && project.absolute(successor) === file.realPath)
        return excused('it is what this very file was called');
      if (
        how !== 'exact' &&
        missing.otherwise?.outcome === 'holds' &&
        successor?.endsWith(`/${tailOf(reference.path)}`)
      )
        return missing.otherwise;
      if (isUnlisted(project, missing)) return MAY_BE_UNLISTED;
      const fault = { ...loss, message: `${file.reader} is pointed to a path that is gone` };
      if (how === 'wildcard') return { ...fault, cause: `no file matches it any more: ${loss.cause}` };
      // These are not written as the path is, so the new path cannot just take their place.
      if (how === 'module' || shape === 'alternative' || shape === 'module') return fault;
      const text = successor && respell(project, claim, base, successor);
      const isPlain = how === 'exact' && !shape && !/[\s`]/.test(text ?? '');
      const fix = text ? writing(span, text, `write ${text}`, isCertain && isPlain) : undefined;
      return {
        ...fault,
        cause:
          path === reference.path
            ? `it was ${describeFate(project, fate)} in ${nameOfMoment(past, fate.until)}`
            : loss.cause,
        successor: loss.successor && { ...loss.successor, fix },
      };
    },
    { isWeak: how !== 'exact', needsTime },
  );
}

export const pathKind: Kind<PathClaim> = {
  family: 'path',
  plural: 'paths',
  extract: (file) => pathReferences(file.document).map((reference) => ({ ...claimAt(file, reference), reference })),
  resolve(claim, project) {
    const resolver = remember(resolvers, claim.file, () => new PathResolver(project, claim.file));
    const missing = resolver.resolve(claim.reference);
    if (missing?.outcome !== 'missing') return missing;
    return {
      outcome: 'fails',
      leads: (past) =>
        matchesOf(project, past, claim, missing).flatMap((match) => leadTo(project, past, claim, missing, match)),
      otherwise: missing.otherwise,
      isUnlisted: () => isUnlisted(project, missing),
      withoutHistory: () => neverSeen(project, resolver, claim, missing.candidates),
      excuses: EXCUSES,
      // A link should work whatever its sentence says.
      words: claim.reference.form === 'link' ? 'never' : undefined,
    };
  },
};
