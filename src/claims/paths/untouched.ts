// Tracing a path through history is most of what a comparison waits for, and old faults are not what it reports.
import { isDeepStrictEqual } from 'node:util';
import { suppressionsOf } from '../../markdown/suppressions.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import type { Focus } from '../../memory/project-model.ts';
import type { Project } from '../../repository/project.ts';
import { groupBy } from '../../util/collections.ts';
import type { PathClaim } from './extract.ts';
import { judgeNeverSeen } from './judge.ts';
import { type Missing, PathResolver } from './resolve.ts';
import { mayNameAnyOf } from './trace.ts';

interface MissingClaim {
  claim: PathClaim;
  missing: Missing;
}

/**
 * The texts of the missing paths in a file that get the same verdict before a change and after it, whatever history
 * says of them. Findings are matched by their text, so all claims with one text stand or fall together.
 */
export function untouchedTexts(
  project: Project,
  { model: earlier, removed }: NonNullable<Focus['earlier']>,
  file: MemoryFile,
  resolver: PathResolver,
  claims: readonly MissingClaim[],
): string[] {
  const was = claims.length > 0 && earlier.memory.withClaims.find(({ path }) => path === file.path);
  if (!was || was.document !== file.document) return [];
  // An old finding is what shows that a suppression is in use.
  if (suppressionsOf(file.document).length > 0) return [];
  const earlierResolver = new PathResolver(earlier.project, was);
  const leadsToSame = (path: string) => isDeepStrictEqual(project.tree.locate(path), earlier.project.tree.locate(path));
  const isUntouched = ({ claim, missing }: MissingClaim) =>
    !mayNameAnyOf(removed, claim) &&
    isDeepStrictEqual(earlierResolver.resolve(claim.reference), missing) &&
    missing.candidates.every(({ path }) => leadsToSame(project.absolute(path))) &&
    judgeNeverSeen(project, resolver, claim, missing).fault?.type ===
      judgeNeverSeen(earlier.project, earlierResolver, { ...claim, file: was }, missing).fault?.type;
  return [...groupBy(claims, ({ claim }) => claim.text)].flatMap(([text, own]) => (own.every(isUntouched) ? text : []));
}
