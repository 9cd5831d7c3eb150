import { isScoped } from '../src/loading/walk.ts';
import { rewriteScalar } from '../src/markdown/yaml-edits.ts';
import { type Dead, deadPatterns, diagnose } from '../src/memory/dead-patterns.ts';
import type { MemoryFile } from '../src/memory/memory.ts';
import { renameSafety } from '../src/memory/renames.ts';
import { matcherOf } from '../src/repository/glob-matcher.ts';
import type { Fate } from '../src/repository/history.ts';
import type { Project } from '../src/repository/project.ts';
import type { RuleContext } from '../src/rule-api/context.ts';
import { defineRule, type Problem } from '../src/rule-api/rule.ts';
import { type Change, isRemoval } from '../src/tree/changes.ts';
import { below } from '../src/util/paths.ts';
import type { Edit } from '../src/util/spans.ts';
import { count, listOf } from '../src/util/words.ts';

function lostTo(project: Project, { file, pattern }: Dead, removals: readonly Change[]): Change[] {
  const matches = matcherOf(pattern.globs);
  return removals.filter(({ path }) => matches(below(file.base ?? '', project.absolute(path)) || '.'));
}

/** Whether a dead pattern beside a live one is more than a spare. */
function namesMissingPath({ pattern, missing }: Dead, fates: Map<string, Fate>): boolean {
  return missing.length > 0 && (pattern.text.includes('/') || missing.some((path) => fates.has(path)));
}

async function report(context: RuleContext, group: readonly Dead[], fates: Map<string, Fate>): Promise<Problem> {
  const [{ file, pattern, fault }] = group as [Dead];
  const diagnoses = await Promise.all(
    group.map(async (dead) => {
      const { cause, repair } = diagnose(context.project, dead, fates);
      const safety = repair?.rename && (await renameSafety(context, file, dead.pattern.span, repair.rename));
      const checked =
        repair && safety !== 'harmful' ? { ...repair, isSafe: repair.isSafe || safety === 'safe' } : undefined;
      return { cause, repair: checked, pattern: dead.pattern };
    }),
  );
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
  needs: ['renames'],
  freshness: 'stale',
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
  async check(context) {
    const { memory, project } = context;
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
    const removals = rules.some(({ dead }) => dead.length > 0)
      ? (await project.history.uncommitted()).filter(isRemoval)
      : [];
    const problems = rules.flatMap(({ file, dead: found }): (Problem | Promise<Problem>)[] => {
      // The pattern that the change at hand broke leads the finding.
      const dead = found
        .map((one) => ({ ...one, lost: lostTo(project, one, removals) }))
        .sort((a, b) => Math.sign(b.lost.length) - Math.sign(a.lost.length));
      const positive = file.content.scope?.patterns.filter(({ isNegation }) => !isNegation) ?? [];
      if (file.loads === 'never' && (dead.length < positive.length || dead.length === 0)) return cancelledScope(file);
      if (file.loads === 'never' && !dead.some(({ fault }) => fault)) return [report(context, dead, fates)];
      return dead
        .filter((one) => one.fault || namesMissingPath(one, fates))
        .map((one) => report(context, [one], fates));
    });
    return Promise.all(problems);
  },
});
