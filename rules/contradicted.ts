import { defineRule, replaceWith } from '../src/rule-api/index.ts';
import { trimEndOf, withSingleSpaces } from '../src/util/words.ts';

const FILES = {
  '.memlint-review.json': `{"version":1,"answers":[
{"id":"fdb2a5c6ef","file":"CLAUDE.md","place":"","verdict":"false","says":"ten backups","correction":"five backups","evidence":[{"file":"log.py","quote":"backups = 5"}]}
]}
`,
  'log.py': 'backups = 5\n',
};

export default defineRule({
  id: 'contradicted',
  group: 'drift',
  severity: 'warning',
  needs: ['renames'],
  freshness: 'stale',
  summary: 'A model judged the statement false, and its evidence still stands',
  explanation: `It comes from the answers that [\`memlint review\`](review.md) recorded, so the audit itself needs no model. It is
reported while the passage keeps its words and each pin against it holds, and also after another false statement of the
passage is mended. A statement that another rule proves false is
left to that rule.

A model can be wrong, so its correction is an unsafe fix. If the statement is right, run
\`memlint review --overrule FILE:LINE\`.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'Logs keep ten backups.\n', ...FILES } },
    passing: { files: { 'CLAUDE.md': 'Logs keep five backups.\n', ...FILES } },
  },
  check: async ({ review }) =>
    (await review.contradicted()).map(({ file, span, words, correction, reason, pins }) => {
      const better = correction && withSingleSpaces(correction.replaceAll('\n', ' ↵ '));
      return {
        file,
        span,
        value: words,
        message: 'a model judged this statement false',
        cause: pins.map(({ text }) => text).join('; '),
        evidence: pins[0] && { target: pins[0].path },
        pins,
        fact: better ? `"${words}" should be "${better}"` : `"${words}"`,
        notes: reason ? [`the model's reason: ${trimEndOf(withSingleSpaces(reason), '. ')}`] : [],
        remedy: better ? `write "${better}"` : 'correct it, or remove it',
        commonRemedy: 'check the evidence, then correct or remove the statement',
        // A line break would need the indentation of its list or the cells of its table.
        fix: correction && !correction.includes('\n') ? replaceWith(span, correction, false) : undefined,
      };
    }),
});
