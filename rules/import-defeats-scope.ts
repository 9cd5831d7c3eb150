import { defineRule, type Problem } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

const RULE = '---\npaths: "src/**"\n---\nValidate each request body.\n';

export default defineRule({
  id: 'import-defeats-scope',
  group: 'drift',
  severity: 'warning',
  summary: 'An import makes scoped text load at launch',
  explanation: `Imports know nothing of \`paths\`. A scoped rule that a \`CLAUDE.md\` imports loads in every session, and so does
a file that a scoped rule imports.`,
  examples: {
    failing: { files: { 'CLAUDE.md': '@.claude/rules/api.md\n', '.claude/rules/api.md': RULE, 'src/api.ts': '' } },
    passing: { files: { 'CLAUDE.md': 'A billing service.\n', '.claude/rules/api.md': RULE, 'src/api.ts': '' } },
  },
  check({ memory, project, scopes }) {
    const importedAnyway = new Set(
      memory.atLaunch.flatMap(({ content }) => content.imports.map(({ target }) => target)),
    );
    return memory.atLaunch.flatMap(({ via, path, content, sent, kind }): Problem[] => {
      const file = via && memory.fileAt(via.importer.path);
      if (!file || kind !== 'import') return [];
      const problem = {
        file,
        span: via.site,
        message: `this import loads ${project.show(path)} at every launch (${count(sent.tokens, 'token')})`,
      };
      if (content.scope && /\/rules\//.test(path)) {
        return [
          {
            ...problem,
            cause: 'an imported rule loads whatever its paths say',
            remedy: 'remove the import: the rule loads by itself when its paths match',
          },
        ];
      }
      // An unscoped rule loads at launch with or without the import.
      if (
        !scopes.isScoped(via.importer) ||
        importedAnyway.has(path) ||
        /\/\.claude\/rules\/.*\.md$|\/(CLAUDE|AGENTS)\.md$/.test(path)
      )
        return [];
      return [
        {
          ...problem,
          cause: "this rule's paths do not apply to its imports",
          remedy: 'give the imported file the same paths, or drop the @ and tell Claude to read it',
        },
      ];
    });
  },
});
