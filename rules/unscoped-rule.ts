import { defineRule } from '../src/rule-api/index.ts';
import { count, percent } from '../src/util/words.ts';

const BODY = `# Migrations

- Number each file in \`db/migrations/\` in the order in which it runs.
- A migration that has reached main is final; correct it with a new one.
`;
const FILES = { 'db/migrations/001.sql': '', 'src/index.ts': '', 'src/orders.ts': '' };

/** A scope that takes in more of the files saves too little. */
const LARGEST_SHARE = 0.5;

export default defineRule({
  id: 'unscoped-rule',
  group: 'advice',
  severity: 'info',
  summary: 'A rule about one part of the repository loads in every session',
  explanation: `A rule without \`paths\` is paid for in every session. This reports one whose heading, paths and code
examples point to a few folders, to the tests or to one language, if those are at most half of the files. The scope is
inferred as in \`memlint split\`.

Rules about workflow, commands or the project as a whole are left alone, because a scoped rule is invisible until a
matching file is read. The words that show this are English, with some Japanese, Chinese and Korean.`,
  examples: {
    failing: { files: { ...FILES, '.claude/rules/migrations.md': BODY } },
    passing: { files: { ...FILES, '.claude/rules/migrations.md': `---\npaths: "db/migrations/**"\n---\n${BODY}` } },
  },
  check: ({ memory, scopes }) =>
    memory.aboutProject.flatMap((file) => {
      const { document } = file;
      if (file.kind !== 'rule' || file.loads !== 'launch') return [];
      // ignored-scope reports a scope that the client does not see, and with `alwaysApply` the author has chosen.
      if (/^\W*(?:paths?|globs?|applyTo|alwaysApply)\W*:/im.test(document.source.text.slice(0, 1000))) return [];
      const scope = scopes.suggested(file);
      if (!scope || scope.share > LARGEST_SHARE) return [];
      return {
        file,
        span: scope.heading,
        headline: 'every session pays for a rule about few of the files',
        message: `every session pays about ${count(file.sent.tokens, 'token')} for a rule about ${percent(Math.max(0.01, scope.share))} of the files`,
        cause: scope.evidence,
        remedy: `add ${scope.field} to its frontmatter (${count(scope.files, 'file')})`,
      };
    }),
});
