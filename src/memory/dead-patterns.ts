import { faultOf } from '../loading/pattern-faults.ts';
import { reachOf } from '../loading/reach.ts';
import type { Pattern } from '../loading/scope.ts';
import { isEmptyFolder } from '../repository/empty-folders.ts';
import { formerFilesAt } from '../repository/fates.ts';
import { filesMatching, literalPrefix, mayMatchUnlisted } from '../repository/globs.ts';
import type { Past } from '../repository/past.ts';
import type { Project } from '../repository/project.ts';
import { isSample } from '../repository/template-folders.ts';
import { join, lineage } from '../util/paths.ts';
import type { MemoryFile } from './memory-file.ts';
import { type Diagnosis, diagnosePattern, type Unmatched } from './pattern-diagnosis.ts';
import { renameSafety } from './renames.ts';

/** A pattern of `paths` that matches no file. */
export interface DeadPattern {
  pattern: Pattern;
  /** It is in a syntax that the client does not read, so it could match in no project. */
  isMalformed: boolean;
  /** It names a folder or file that is gone, unlike `*.jsx` in a project that happens to have none. */
  namesMissingPath: boolean;
  /** All of history was read, and no file in it matches. */
  neverMatched: boolean;
  /** It asks for a type of file that the project does not have. */
  isOfAbsentType: boolean;
  /** Its rule is in the newest commit. */
  isCommitted: boolean;
  /** Finds the cause and a repair, which may take further questions to git. */
  diagnose(): Promise<Omit<Diagnosis, 'fate'>>;
}

function unmatchedPatterns(project: Project, file: MemoryFile): Unmatched[] {
  const base = file.base ?? '';
  const isForAnyProject = file.level === 'user' || file.level === 'managed' || project.inside(base) === undefined;
  return file.patterns.flatMap((pattern): Unmatched[] => {
    const suspected = faultOf(pattern, base);
    if (pattern.isNegation || (isForAnyProject && !suspected)) return [];
    if (pattern.globs.some((glob) => filesMatching(project, [glob], base).length > 0)) return [];
    if (suspected && (suspected.isCertain || reachOf(project, suspected.repairs, base).length > 0)) {
      return [{ pattern, fault: suspected, missing: [] }];
    }
    // A pattern that names no folder, such as `**/*.jsx`, is harmless in a rule that loads through another one.
    const isHarmless = file.loads !== 'never' && pattern.globs.every((glob) => literalPrefix(glob) === '');
    if (isForAnyProject || isHarmless || pattern.globs.some((glob) => mayMatchUnlisted(project, glob, base))) return [];
    const prefixes = pattern.globs.map((glob) => join(project.inside(base) ?? '', literalPrefix(glob)));
    const isMissing = (path: string) =>
      project.presence(project.absolute(path)) === 'absent' ||
      (file.loads === 'never' && isEmptyFolder(project, project.absolute(path)));
    return [
      {
        pattern,
        fault: undefined,
        missing: prefixes.every(isMissing) ? lineage(prefixes[0] ?? '').filter(isMissing) : [],
      },
    ];
  });
}

/** The removed files that a pattern matched, from the root, the latest first. */
function lostFiles(project: Project, past: Past, file: MemoryFile, { globs }: Pattern): string[] {
  const base = project.inside(file.base ?? '');
  const paths = base === undefined ? [] : past.former.matching(globs, base).map((id) => past.former.path(id));
  // A file in a template or a skill is no file of the project's own.
  return paths
    .filter((path) => !isSample(project.index, path))
    .sort((a, b) => past.lastChangeOf(b) - past.lastChangeOf(a));
}

/** A file's dead patterns. Those that the uncommitted change broke come first. */
export async function deadPatternsOf(project: Project, file: MemoryFile): Promise<DeadPattern[]> {
  const unmatched = unmatchedPatterns(project, file);
  if (unmatched.length === 0) return [];
  const { history, index } = project;
  const past = await history.past();
  const brokenAt = ({ lost: [last] }: { lost: string[] }) => (last && past.lastChangeOf(last) === past.now ? 1 : 0);
  const wasThere = (path: string) => formerFilesAt(past, path).length > 0;
  return unmatched
    .map((one) => ({ ...one, lost: one.fault ? [] : lostFiles(project, past, file, one.pattern) }))
    .sort((a, b) => brokenAt(b) - brokenAt(a))
    .map((one) => {
      const { pattern, fault, missing, lost } = one;
      const extension = /\*(\.\w+)$/.exec(pattern.globs[0] ?? '')?.[1]?.toLowerCase();
      return {
        pattern,
        isMalformed: fault !== undefined,
        namesMissingPath: missing.length > 0 && (pattern.text.includes('/') || missing.some(wasThere)),
        neverMatched: history.isWhole && !fault && lost.length === 0,
        isOfAbsentType: !!extension && !index.hasExtension(extension),
        isCommitted: past.idAt(project.inside(file.realPath) ?? '', past.tip) !== undefined,
        async diagnose() {
          const { repair, fate, ...diagnosis } = await diagnosePattern(project, past, file, one);
          const safety = repair && fate && (await renameSafety(project, file, pattern.span, fate));
          if (!repair || safety === 'listed' || safety === 'late') return diagnosis;
          return { ...diagnosis, repair: { ...repair, isSafe: repair.isSafe || safety === 'safe' } };
        },
      };
    });
}
