import { type Document, defineRule, type Sentence } from '../src/rule-api/index.ts';
import { once } from '../src/util/collections.ts';

const MOMENTS: [moment: RegExp, hook: string][] = [
  [
    /\bbefore (?:you |every |each |any |a )?(?:git )?commit(?:s|ting)?\b/i,
    'a PreToolUse hook on git commit, or a pre-commit hook',
  ],
  [
    /\bbefore (?:you |every |each |any |a )?(?:git )?push(?:es|ing)?\b/i,
    'a PreToolUse hook on git push, or a pre-push hook',
  ],
  [
    /\bbefore (?:you )?(?:open|creat|submitt?)\w* (?:a |the |any )?(?:PR|pull request)/i,
    'a PreToolUse hook on gh pr create',
  ],
  [
    /\bbefore (?:you )?(?:finish|stopping|ending|completing|(?:declar|mark|consider)\w* .{0,30}(?:done|complete))/i,
    'a Stop hook',
  ],
  [
    /\bafter (?:(?:you )?(?:edit|editing|modifying|changing)\b|(?:making |every |each |any )+(?:code |file )?(?:edit|change)s?\b)/i,
    'a PostToolUse hook on Edit and Write',
  ],
];
const RUN =
  /^(?:(?:before|after)\b[^,]{1,80}, (?:you )?)?(?:(?:always|must|should) )*(?:re-?)?run (?=\0|(?:the |all |full |unit )*(?:tests|test suite|lint\w*|formatter|type ?check\w*|build|npm|pnpm|yarn|bun|make|cargo|go|pytest|ruff|eslint|prettier|golangci-lint)\b)/i;
/** A hook cannot weigh a condition. */
const NEEDS_JUDGEMENT = /\b(?:if|when|unless|only|relevant|affected|significant|non-trivial|major|hooks?)\b/i;

function commandOf({ source }: Document, sentence: Sentence): string | undefined {
  const verb = sentence.start + source.slice(sentence).search(/\brun\b/i);
  const code = sentence.codeSpans.find(({ start }) => start > verb);
  // A hook passes the changed file where the order says ".".
  return code && source.slice(code.content).replace(/ \.$/, '');
}

export default defineRule({
  id: 'hook-candidate',
  group: 'advice',
  severity: 'info',
  summary: 'An order to always run a command would be safer as a hook',
  explanation: `Memory is advice, which Claude sometimes forgets. A hook runs every time.

A sentence is reported when it says to run a command in backticks, a common tool, the tests, the linter or the build, at a
moment that a hook can catch: before a commit, a push, a pull request or the end of a task, or after an edit. It is left
alone when it has a condition such as "if" or "only", when it mentions hooks, and when its command in backticks is
already in the hooks of Claude Code's settings, Husky, Lefthook, pre-commit or \`.githooks/\`. Only English is read.`,
  examples: {
    failing: { files: { 'CLAUDE.md': '- Always run `npm test` before committing.\n' } },
    passing: { files: { 'CLAUDE.md': '- `npm test` runs the unit tests.\n', '.husky/pre-commit': 'npm test\n' } },
  },
  check({ memory, prose, settings, sources }) {
    const hooks = once(() =>
      [...settings.files.map(({ data }) => JSON.stringify(data.hooks ?? '')), ...sources.gitHooks()].join('\n'),
    );
    return memory.authored.flatMap((file) =>
      prose.sentences(file).flatMap((sentence) => {
        const { words } = sentence;
        const hook = MOMENTS.find(([moment]) => moment.test(words))?.[1];
        if (!hook || NEEDS_JUDGEMENT.test(words) || !sentence.clauses.some((clause) => RUN.test(clause))) return [];
        const command = commandOf(file.document, sentence);
        if ((command && hooks().includes(command)) || sentence.isIllustration) return [];
        return {
          file,
          span: sentence,
          message: 'this runs only when Claude remembers it',
          cause: 'it ties a fixed command to a moment that a hook can catch',
          remedy: `run it from ${hook}`,
        };
      }),
    );
  },
});
