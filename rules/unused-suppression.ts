import { defineRule } from '../src/rule-api/index.ts';
import { nearest } from '../src/util/nearest.ts';

const DIRECTIVES = ['disable-next-line', 'disable-file'];
const TEXT = '# App\n\n<!-- memlint-disable-next-line broken-import -- written by the build -->\n@docs/api.md\n';

export default defineRule({
  id: 'unused-suppression',
  group: 'drift',
  severity: 'warning',
  needs: ['suppressions'],
  summary: 'A suppression comment suppresses nothing',
  explanation: `A suppression that outlives its finding hides the next real one. A misspelt rule or directive is reported too.

Suppressions of rules that did not run, or that could not see all they need, are left alone.`,
  examples: {
    failing: { files: { 'CLAUDE.md': TEXT, 'docs/api.md': 'The API.\n' } },
    passing: { files: { 'CLAUDE.md': TEXT } },
  },
  check: ({ unusedSuppressions, ruleIds }) =>
    unusedSuppressions().map(({ file, suppression }) => {
      const { rule, directive, targetLine } = suppression;
      const problem = { file, span: suppression, message: 'this comment suppresses nothing' };
      if (!DIRECTIVES.includes(directive))
        return {
          ...problem,
          cause: `there is no directive memlint-${directive}`,
          remedy: `write memlint-${nearest(directive, DIRECTIVES)}`,
        };
      if (rule && !ruleIds.includes(rule))
        return {
          ...problem,
          cause: `there is no rule "${rule}"`,
          remedy: `write ${nearest(rule, ruleIds)}, and put -- before a reason`,
        };
      return {
        ...problem,
        cause: `${rule ?? 'memlint'} reports nothing ${directive === 'disable-file' ? 'in this file' : `on line ${targetLine}`}`,
        remedy: 'remove it',
      };
    }),
});
