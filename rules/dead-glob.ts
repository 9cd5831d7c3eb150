import {
  type DeadPattern,
  defineRule,
  type MemoryFile,
  type Problem,
  type RuleContext,
} from '../src/rule-api/index.ts';
import { count, listOf } from '../src/util/words.ts';

const FEWEST_IN_KIT = 2;

/** One finding for patterns of one file, at the first of them. */
async function report({ scopes }: RuleContext, file: MemoryFile, group: readonly DeadPattern[]): Promise<Problem> {
  const [{ pattern, isMalformed }] = group as [DeadPattern];
  const diagnoses = await Promise.all(
    group.map(async (dead) => ({ ...(await dead.diagnose()), pattern: dead.pattern })),
  );
  const [{ cause, fact, evidence, repair }] = diagnoses as [(typeof diagnoses)[number]];
  const isWholeRule = file.loads === 'never';
  const repaired = diagnoses.filter((diagnosis) => diagnosis.repair);
  const safe = repaired.filter((diagnosis) => diagnosis.repair?.isSafe);
  const edits = (safe.length > 0 ? safe : repaired).flatMap(
    (diagnosis) => scopes.rewrite(file, diagnosis.pattern, diagnosis.repair?.text ?? '') ?? [],
  );
  return {
    file,
    span: pattern.span,
    severity: isWholeRule || isMalformed ? 'error' : 'warning',
    message: isWholeRule
      ? 'this rule never loads: no file matches its paths'
      : `this pattern ${isMalformed ? 'can never match' : 'matches no file'}, so the rule does not load for it`,
    cause,
    fact,
    evidence,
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
      : edits.length > 0
        ? 'use the patterns that the note gives'
        : isWholeRule
          ? 'point paths at the files that the rule is about, or delete the rule'
          : 'correct the pattern, or remove it',
    fix: edits.length > 0 ? { edits, isSafe: safe.length > 0 } : undefined,
  };
}

/** The problem of a rule that never loads because of its `!` patterns. */
function cancelledScope(file: MemoryFile): Problem[] {
  const { patterns } = file;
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

async function inFile(context: RuleContext, file: MemoryFile, dead: readonly DeadPattern[]): Promise<Problem[]> {
  if (file.loads === 'never') {
    const positive = file.patterns.filter(({ isNegation }) => !isNegation);
    if (dead.length < positive.length || dead.length === 0) return cancelledScope(file);
    if (!dead.some(({ isMalformed }) => isMalformed)) return [await report(context, file, dead)];
  }
  const faulty = dead.filter(({ isMalformed, namesMissingPath }) => isMalformed || namesMissingPath);
  return Promise.all(faulty.map((one) => report(context, file, [one])));
}

interface Checked {
  dead: readonly DeadPattern[];
  problems: Problem[];
}

/** No file ever matched the rule, and nothing suggests a slip of the hand. */
const isUnborn = ({ dead, problems: [problem] }: Checked) =>
  problem?.severity === 'error' && !problem.fix && dead.length > 0 && dead.every(({ neverMatched }) => neverMatched);

/**
 * One rule that never matched is a mistake. Several that were committed so are a kit: for other projects or for code to
 * come if they are most of the rules, and for other languages if the project never had their type of file.
 */
function withKitsAsNotes(all: readonly Checked[]): Problem[] {
  const committed = all.filter((one) => isUnborn(one) && one.dead[0]?.isCommitted);
  const isForOtherLanguage = ({ dead }: Checked) => dead.some(({ isOfAbsentType }) => isOfAbsentType);
  const isInKit = (one: Checked) =>
    (committed.length >= FEWEST_IN_KIT && committed.length * 2 > all.length) ||
    (isForOtherLanguage(one) && committed.filter(isForOtherLanguage).length >= FEWEST_IN_KIT);
  const note = {
    severity: 'info',
    message: 'this rule does not load here: it seems to be part of a kit, since no file ever matched its paths',
    remedy: 'keep it if it is for other projects or for code to come, and otherwise delete it',
  } as const;
  return all.flatMap((one) =>
    isUnborn(one) && isInKit(one) ? one.problems.map((problem) => ({ ...problem, ...note })) : one.problems,
  );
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
while others still match. It is a note for the rules of a kit: two or more committed rules that no file in history ever
matched, if they are most of the scoped rules, or are for types of file that the project never had.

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
    const { client, memory } = context;
    // An old release runs a list together into one dead pattern, which paths-array explains.
    const isMisread = ({ document }: MemoryFile) => {
      const paths = document.frontmatter?.data.paths;
      return (
        !client.release.pathLists && Array.isArray(paths) && (paths.length > 1 || /,(?![^{]*\})/.test(String(paths)))
      );
    };
    const files = memory.scoped.filter((file) => !isMisread(file));
    const check = async (file: MemoryFile): Promise<Checked> => {
      const dead = await context.scopes.dead(file);
      return { dead, problems: await inFile(context, file, dead) };
    };
    return withKitsAsNotes(await Promise.all(files.map(check)));
  },
});
