import { defineRule, type Problem } from '../src/rule-api/index.ts';
import { count, occurrences } from '../src/util/words.ts';

const remedy = 'save the file as UTF-8';

export default defineRule({
  id: 'bad-encoding',
  group: 'drift',
  severity: 'error',
  summary: 'A memory file is not UTF-8',
  explanation: `Claude Code reads every file as UTF-8. A UTF-16 file, which is what \`>\` writes in Windows PowerShell, arrives with
a zero between its letters, and its frontmatter and imports do not work: an error. In a legacy code page, each letter
outside ASCII is lost: a warning.`,
  examples: {
    failing: { files: { 'CLAUDE.md': { text: 'A billing service.\n', encoding: 'utf16le' } } },
    passing: { files: { 'CLAUDE.md': 'A billing service.\n' } },
  },
  check: ({ memory }) =>
    memory.distinct.flatMap((file): Problem[] => {
      const { encoding, asAuthored, source } = file.document;
      if (asAuthored)
        return [
          {
            file,
            message: 'this file reaches Claude garbled, and its scope and imports do not work',
            cause: 'it is UTF-16, and Claude Code reads UTF-8',
            remedy,
          },
        ];
      const lost = encoding === 'legacy' ? occurrences(file.sent.text, '\ufffd') : 0;
      if (lost === 0) return [];
      const start = source.text.indexOf('\ufffd', file.document.bodyStart);
      return [
        {
          file,
          span: { start, end: start + 1 },
          value: '',
          severity: 'warning',
          headline: 'some characters in this file cannot be read by Claude',
          message: `${count(lost, 'character')} in this file cannot be read by Claude`,
          cause: 'it is in a legacy code page, and Claude Code reads UTF-8',
          remedy,
        },
      ];
    }),
});
