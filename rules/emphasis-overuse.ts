import { defineRule } from '../src/rule-api/index.ts';
import { sum } from '../src/util/collections.ts';
import { count, digits, occurrences } from '../src/util/words.ts';

export default defineRule({
  id: 'emphasis-overuse',
  group: 'advice',
  severity: 'info',
  summary: 'So much is stressed that nothing stands out',
  explanation: `Capitals lift one order above the rest only while they are rare.

A file is reported when more than 5 of its sentences, and more than 20% of them, hold IMPORTANT, CRITICAL, MANDATORY,
REQUIRED, FORBIDDEN, ALWAYS, NEVER, MUST, DO NOT or DON'T in capitals. Each line of a code block counts as a plain
sentence. Bold type, which mostly marks labels, does not count, and neither do capitals in headings, tables, code and
quotations. Only English is read.`,
  options: {
    maxStressed: { default: 5, description: 'The number of stressed sentences that any file may have' },
    maxPercent: { default: 20, description: 'The percentage of its sentences that a file may stress' },
  },
  examples: {
    failing: { files: { 'CLAUDE.md': { repeat: '- IMPORTANT: you MUST validate each request body.\n', times: 12 } } },
    passing: {
      files: { 'CLAUDE.md': '- IMPORTANT: never edit a released migration.\n- Validate each request body.\n' },
    },
  },
  check: ({ memory, option, prose }) =>
    memory.authored.flatMap((file) => {
      const sentences = prose.sentences(file);
      const stressed = sentences.filter(({ isShouted }) => isShouted);
      // Lines of code count as plain sentences: capitals still stand out in a file that is mostly examples.
      const codeLines = sum(file.document.blocks, ({ kind, text }) =>
        kind === 'code' ? occurrences(text, '\n') + 1 : 0,
      );
      const most = Math.max(
        option('maxStressed', file),
        ((sentences.length + codeLines) * option('maxPercent', file)) / 100,
      );
      if (stressed.length <= most) return [];
      return {
        file,
        span: stressed[0],
        value: '',
        message: 'this file stresses so many orders that none stands out',
        cause: `${digits(stressed.length)} of its ${count(sentences.length, 'sentence')} have a word such as MUST or NEVER in capitals`,
        remedy:
          'keep the capitals for the few orders that Claude has been seen to miss, and give a reason for the rest',
      };
    }),
});
