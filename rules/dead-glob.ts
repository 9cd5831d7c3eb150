import { defineRule, type Edit, type Problem } from '../src/engine/rule.ts';
import { isScoped } from '../src/loading/pass.ts';
import { faultOf, type PatternFault } from '../src/loading/pattern-faults.ts';
import { type Pattern, scopeOf } from '../src/loading/scope.ts';
import { rewriteScalar } from '../src/markdown/yaml-edits.ts';
import { filesMatching, literalPrefix, mayMatchUnlisted } from '../src/project/globs.ts';
import { describeFate, type Fate } from '../src/project/history.ts';
import type { MemoryFile } from '../src/project/memory.ts';
import type { Project } from '../src/project/project.ts';
import { below, join, lineage, nameOf, parentOf } from '../src/tree/paths.ts';
import { nearest } from '../src/util/nearest.ts';
import { count, listOf } from '../src/util/words.ts';

/** A pattern that matches no file. */
interface Dead {
  file: MemoryFile;
  pattern: Pattern;
  fault: PatternFault | undefined;
  /** The paths that it names and that do not exist, from the root, shortest first. */
  missing: string[];
}

interface Diagnosis {
  cause: string;
  repair?: { text: string; files: number; isSafe: boolean };
}

function reachOf(project: Project, file: MemoryFile, texts: readonly string[]): number {
  return filesMatching(project, scopeOf(texts)?.globs ?? [], file.base ?? '').length;
}

function deadPatterns(project: Project, file: MemoryFile): Dead[] {
  const base = file.base ?? '';
  const isForAnyProject = file.level === 'user' || file.level === 'managed' || project.inside(base) === undefined;
  return (file.content.scope?.patterns ?? []).flatMap((pattern): Dead[] => {
    const suspected = faultOf(pattern, base);
    if (pattern.isNegation || (isForAnyProject && !suspected)) return [];
    if (pattern.globs.some((glob) => filesMatching(project, [glob], base).length > 0)) return [];
    if (suspected && (suspected.isCertain || reachOf(project, file, suspected.repairs) > 0)) {
      return [{ file, pattern, fault: suspected, missing: [] }];
    }
    if (isForAnyProject || pattern.globs.some((glob) => mayMatchUnlisted(project, glob, base))) return [];
    const prefixes = pattern.globs.map((glob) => join(project.inside(base) ?? '', literalPrefix(glob)));
    const isMissing = (path: string) => project.presence(project.absolute(path)) === 'absent';
    return [
      {
        file,
        pattern,
        fault: undefined,
        missing: prefixes.every(isMissing) ? lineage(prefixes[0] ?? '').filter(isMissing) : [],
      },
    ];
  });
}

/** Other places that the missing path could mean: the same tail elsewhere, or a name that is spelled alike. */
function guesses({ index }: Project, missing: readonly string[], base: string): [from: string, to: string][] {
  const [first = '', whole = ''] = [missing[0], missing.at(-1)];
  const segments = (below(base, whole) ?? '').split('/');
  const tails =
    segments.map((_, start) => index.endingIn(segments.slice(start).join('/'))).find((found) => found.length > 0) ?? [];
  const alike = nearest(nameOf(first), index.subfolders(parentOf(first)).map(nameOf), nameOf(first).length > 4 ? 2 : 1);
  return [
    ...(alike ? [[first, join(parentOf(first), alike)] as [string, string]] : []),
    ...(tails.length === 1 ? [[whole, tails[0]] as [string, string]] : []),
  ];
}

function diagnose(project: Project, { file, pattern, fault, missing }: Dead, fates: Map<string, Fate>): Diagnosis {
  const repairTo = (texts: string[], isSafe: boolean) => {
    const files = reachOf(project, file, texts);
    return files > 0 ? { text: texts.join(', '), files, isSafe } : undefined;
  };
  if (fault) {
    const unproven =
      fault.repairs.length > 0 ? { text: fault.repairs.join(', '), files: 0, isSafe: fault.isSafe } : undefined;
    return { cause: fault.cause, repair: repairTo(fault.repairs, fault.isSafe) ?? unproven };
  }
  const base = project.inside(file.base ?? '') ?? '';
  const moved = (from: string, to: string | undefined, isSafe: boolean) => {
    const [old, now] = [below(base, from), to && below(base, to)];
    const at = pattern.text.startsWith('/') ? 1 : 0;
    if (!old || !now || !pattern.text.startsWith(old, at) || /[,{}]/.test(now)) return undefined;
    return repairTo(
      [pattern.text.slice(0, at) + now.replace(/[[\]*?]/g, '\\$&') + pattern.text.slice(at + old.length)],
      isSafe,
    );
  };
  const [first] = missing;
  if (first === undefined) {
    const deeper = repairTo([pattern.text.replace(/(?<!\*\*)\/([^/]+)$/, '/**/$1')], false);
    return {
      cause: deeper ? 'the files are in subfolders, which a single * does not enter' : 'no file matches this pattern',
      repair: deeper,
    };
  }
  const gone = missing.findLast((path) => fates.get(path)?.movedTo) ?? missing.findLast((path) => fates.has(path));
  const fate = fates.get(gone ?? '');
  const show = (path: string) =>
    project.show(project.absolute(path)) + (pattern.text.includes(`${nameOf(gone ?? first)}/`) ? '/' : '');
  const guess = () =>
    guesses(project, missing, base)
      .map(([from, to]) => moved(from, to, false))
      .find(Boolean);
  if (!gone || !fate) return { cause: `${show(first)} does not exist`, repair: guess() };
  return {
    cause: `${show(gone)} was ${describeFate(fate, show)}`,
    repair: moved(gone, fate.movedTo, fate.isCertain) ?? guess(),
  };
}

/** Whether a dead pattern beside a live one is more than a spare. */
function namesMissingPath({ pattern, missing }: Dead, fates: Map<string, Fate>): boolean {
  return missing.length > 0 && (pattern.text.includes('/') || missing.some((path) => fates.has(path)));
}

function report(project: Project, group: readonly Dead[], fates: Map<string, Fate>): Problem {
  const [{ file, pattern, fault }] = group as [Dead];
  const diagnoses = group.map((dead) => ({ ...diagnose(project, dead, fates), pattern: dead.pattern }));
  const [{ cause, repair }] = diagnoses as [(typeof diagnoses)[number]];
  const isWholeRule = file.loads === 'never';
  const repaired = diagnoses.filter((diagnosis) => diagnosis.repair);
  const safe = repaired.filter((diagnosis) => diagnosis.repair?.isSafe);
  const edits = (safe.length > 0 ? safe : repaired).flatMap(
    ({ pattern: { span, text }, repair }): Edit[] =>
      rewriteScalar(file.document.source, span, text, repair?.text ?? '') ?? [],
  );
  return {
    file,
    span: pattern.span,
    severity: isWholeRule || fault ? 'error' : 'warning',
    message: isWholeRule
      ? 'this rule never loads: no file matches its paths'
      : `this pattern ${fault ? 'can never match' : 'matches no file'}, so the rule does not load for it`,
    cause,
    notes:
      group.length > 1
        ? [
            `also without a match: ${listOf(
              diagnoses
                .slice(1)
                .map((other) => other.pattern.text + (other.repair ? ` (use ${other.repair.text})` : '')),
              5,
            )}`,
          ]
        : [],
    remedy: repair
      ? `use ${JSON.stringify(repair.text)}${repair.files ? ` (${count(repair.files, 'file')})` : ''}`
      : isWholeRule
        ? 'point paths at the files that the rule is about, or delete the rule'
        : 'correct the pattern, or remove it',
    fix: edits.length > 0 ? { edits, isSafe: safe.length > 0 } : undefined,
  };
}

function cancelledScope(file: MemoryFile): Problem[] {
  const patterns = file.content.scope?.patterns ?? [];
  const negation = patterns.find(({ isNegation }) => isNegation);
  if (!negation) return [];
  const isAlone = patterns.every(({ isNegation }) => isNegation);
  return [
    {
      file,
      span: negation.span,
      message: 'this rule never loads: no file matches its paths',
      cause: isAlone
        ? 'a ! pattern only takes files away, and no other pattern adds any'
        : 'the ! patterns take away every file that the others match',
      remedy: isAlone ? 'put a pattern such as "**/*.*" before it' : 'narrow the ! pattern',
    },
  ];
}

export default defineRule({
  id: 'dead-glob',
  group: 'core',
  severity: 'error',
  summary: 'A pattern in `paths` matches no file',
  explanation: `A rule with \`paths\` loads only when Claude reads a matching file. After a rename, or with a pattern in
another tool's syntax, that never happens, and nothing says so.

It is an error when no pattern of a rule matches, or when a pattern can never match as written: \`./src\`, \`[id]\`,
\`@(a|b)\`, or several patterns separated by spaces. It is a warning when one pattern names a missing folder or file
while others still match.

Spare extensions and \`**/name\` patterns beside a live pattern are left alone, and so are paths that git ignores.
User and managed rules serve many projects, so only their syntax is checked.`,
  examples: {
    failing: {
      files: {
        '.claude/rules/api.md': '---\npaths: "server/**"\n---\nValidate each request body.\n',
        'src/api.ts': '',
      },
    },
    passing: {
      files: { '.claude/rules/api.md': '---\npaths: "src/**"\n---\nValidate each request body.\n', 'src/api.ts': '' },
    },
  },
  async check({ memory, project }) {
    // An old release runs a list together into one dead pattern, which paths-array explains.
    const isMisread = ({ document }: MemoryFile) => {
      const paths = document.frontmatter?.data.paths;
      return (
        !memory.release.pathLists && Array.isArray(paths) && (paths.length > 1 || /,(?![^{]*\})/.test(String(paths)))
      );
    };
    const rules = memory.files
      .filter((file) => isScoped(file) && !isMisread(file))
      .map((file) => ({ file, dead: deadPatterns(project, file) }));
    const fates = await project.history.fatesOf(rules.flatMap(({ dead }) => dead.flatMap(({ missing }) => missing)));
    return rules.flatMap(({ file, dead }) => {
      const positive = file.content.scope?.patterns.filter(({ isNegation }) => !isNegation) ?? [];
      if (file.loads === 'never' && (dead.length < positive.length || dead.length === 0)) return cancelledScope(file);
      if (file.loads === 'never' && !dead.some(({ fault }) => fault)) return [report(project, dead, fates)];
      return dead
        .filter((one) => one.fault || namesMissingPath(one, fates))
        .map((one) => report(project, [one], fates));
    });
  },
});
