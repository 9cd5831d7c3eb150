import { defineRule } from '../src/rule-api/index.ts';
import { sum } from '../src/util/collections.ts';
import { listOf } from '../src/util/words.ts';

const MIGRATIONS = '## Migrations\n\nNumber each file in `db/migrations/` in the order in which it runs.\n';
const COMPONENTS = '## Components\n\nEach file in `web/components/` exports one component, by name.\n';
const FILES = { 'db/migrations/001.sql': '', 'web/components/Cart.tsx': '', 'src/index.ts': '' };

/** The share of the text that sections about folders must make up. Below it, they are only asides. */
const LEAST_SHARE = 0.6;

export default defineRule({
  id: 'mixed-topics',
  group: 'advice',
  severity: 'info',
  summary: 'The sections of one rule concern unrelated parts of the repository',
  explanation: `A rule loads as a whole, so work in one part of the repository pays for the sections about the others.
This reports a rule that is mostly made of sections whose folders have no top folder in common. The folders are inferred
as in \`memlint split\`. Sections on tests or on a language belong with any code, and do not count.`,
  examples: {
    failing: { files: { ...FILES, '.claude/rules/code.md': `${MIGRATIONS}\n${COMPONENTS}` } },
    passing: { files: { ...FILES, '.claude/rules/db.md': MIGRATIONS, '.claude/rules/web.md': COMPONENTS } },
  },
  check: ({ memory, scopes }) =>
    memory.aboutProject.flatMap((file) => {
      if (file.kind !== 'rule' || file.loads === 'never' || file.document.sections.length < 2) return [];
      const sections = scopes.bySection(file);
      const topics = sections.flatMap(({ scope, ...section }) => {
        if (scope.kind !== 'folders') return [];
        const { patterns } = scope;
        return { ...section, patterns, topFolders: patterns.map((pattern) => /[^/]+/.exec(pattern)?.[0]) };
      });
      const [first] = topics;
      const other = topics.find(({ topFolders }) => !topFolders.some((top) => first?.topFolders.includes(top)));
      const length = ({ start, end }: { start: number; end: number }) => end - start;
      if (!first || !other || sum(topics, length) < sum(sections, length) * LEAST_SHARE) return [];
      return {
        file,
        span: other.heading,
        message: 'work on one part of the repository also loads what this rule says about another',
        cause: `"${first.title}" is about ${listOf(first.patterns)}, and "${other.title}" about ${listOf(other.patterns)}`,
        remedy: 'give each part a rule of its own, with its own paths',
      };
    }),
});
