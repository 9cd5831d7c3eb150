import { faultOf } from '../loading/pattern-faults.ts';
import { reachOf } from '../loading/reach.ts';
import type { Pattern } from '../loading/scope.ts';
import { isEmptyFolder } from '../repository/empty-folders.ts';
import { matcherOf } from '../repository/glob-matcher.ts';
import { filesMatching, literalPrefix, mayMatchUnlisted } from '../repository/globs.ts';
import type { Project } from '../repository/project.ts';
import { isRemoval } from '../tree/changes.ts';
import { below, join, lineage } from '../util/paths.ts';
import type { MemoryFile } from './memory-file.ts';
import { type Diagnosis, diagnosePattern, type Unmatched } from './pattern-diagnosis.ts';
import type { ProjectModel } from './project-model.ts';
import { renameSafety } from './renames.ts';

/** A pattern of `paths` that matches no file. */
export interface DeadPattern {
  pattern: Pattern;
  /** It is in a syntax that the client does not read, so it could match in no project. */
  isMalformed: boolean;
  /** It names a folder or file that is gone, unlike `*.jsx` in a project that happens to have none. */
  namesMissingPath: boolean;
  /** Finds the cause and a repair, which may take further questions to git. */
  diagnose(): Promise<Diagnosis>;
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

/** A file's dead patterns. Those that the uncommitted change broke come first. */
export async function deadPatternsOf(model: ProjectModel, file: MemoryFile): Promise<DeadPattern[]> {
  const { project } = model;
  const unmatched = unmatchedPatterns(project, file);
  if (unmatched.length === 0) return [];
  const fates = await project.history.fatesOf(unmatched.flatMap(({ missing }) => missing));
  const removals = (await project.history.uncommitted()).filter(isRemoval);
  return unmatched
    .map((one) => {
      const matches = matcherOf(one.pattern.globs);
      return {
        ...one,
        lost: removals.filter(({ path }) => matches(below(file.base ?? '', project.absolute(path)) || '.')),
      };
    })
    .sort((a, b) => Math.sign(b.lost.length) - Math.sign(a.lost.length))
    .map(({ lost, ...one }) => ({
      pattern: one.pattern,
      isMalformed: one.fault !== undefined,
      namesMissingPath:
        one.missing.length > 0 && (one.pattern.text.includes('/') || one.missing.some((path) => fates.has(path))),
      async diagnose() {
        const { cause, repair } = diagnosePattern(project, file, one, fates, lost);
        const safety = repair?.rename && (await renameSafety(model, file, one.pattern.span, repair.rename));
        if (!repair || safety === 'harmful') return { cause };
        return { cause, repair: { ...repair, isSafe: repair.isSafe || safety === 'safe' } };
      },
    }));
}
