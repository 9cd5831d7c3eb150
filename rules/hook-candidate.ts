import { manifestsOf } from '../src/ecosystems/manifests.ts';
import type { Document } from '../src/markdown/document.ts';
import { codeSpans } from '../src/markdown/inline.ts';
import { authoredFiles } from '../src/memory/authored.ts';
import { englishSentences } from '../src/prose/english.ts';
import { clausesOf, isIllustration } from '../src/prose/instructions.ts';
import type { Sentence } from '../src/prose/sentences.ts';
import type { RuleContext } from '../src/rule-api/context.ts';
import { defineRule } from '../src/rule-api/rule.ts';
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
const GIT_HOOK_FILES = ['.pre-commit-config.yaml', 'lefthook.yml', '.lefthook.yml', 'lefthook.yaml'];
const GIT_HOOK_FOLDERS = ['.husky', '.githooks'];

function commandOf({ source }: Document, sentence: Sentence): string | undefined {
  const written = source.slice(sentence);
  const verb = written.search(/\brun\b/i);
  const code = codeSpans(written).find(({ start }) => start > verb);
  // A hook passes the changed file where the order says ".".
  return code && written.slice(code.content.start, code.content.end).replace(/ \.$/, '');
}

/** The text of the hooks that Claude Code and git are given. */
function configuredHooks({ memory, project }: Pick<RuleContext, 'memory' | 'project'>): string {
  const gitHooks = [...GIT_HOOK_FILES, ...GIT_HOOK_FOLDERS.flatMap((folder) => project.index.filesIn(folder))];
  return [
    ...memory.loader.settings.files.map(({ data }) => JSON.stringify(data.hooks ?? '')),
    ...gitHooks.map((path) => manifestsOf(project).text(path) ?? ''),
  ].join('\n');
}

export default defineRule({
  id: 'hook-candidate',
  group: 'advice',
  severity: 'info',
  needs: ['sources'],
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
  check({ memory, project }) {
    const hooks = once(() => configuredHooks({ memory, project }));
    return authoredFiles(memory).flatMap((file) =>
      englishSentences(file.document).flatMap((sentence) => {
        const { words } = sentence;
        const hook = MOMENTS.find(([moment]) => moment.test(words))?.[1];
        if (!hook || NEEDS_JUDGEMENT.test(words) || !clausesOf(words).some((clause) => RUN.test(clause))) return [];
        const command = commandOf(file.document, sentence);
        if ((command && hooks().includes(command)) || isIllustration(file.document, sentence)) return [];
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
