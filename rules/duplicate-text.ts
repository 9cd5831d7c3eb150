import { defineRule, inTwoParts } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

const PASSAGE = `Every handler checks its input before it touches the database, returns a typed error
when the check fails, and writes one log line that carries the request id.
`;
const MINE = `Answer briefly, in British English, and ask before you add a dependency or change a public interface.\n\n${PASSAGE}`;
const PROJECT =
  'A billing service for small shops. It runs on Node and keeps its ledger in PostgreSQL, one schema per tenant.\n';

export default defineRule({
  id: 'duplicate-text',
  group: 'core',
  severity: 'warning',
  needs: ['personal-files'],
  concern: 'cost',
  summary: 'A passage is repeated in files that load together',
  explanation: `A passage that stands in two files is sent twice, and the copies drift apart when one is edited.

A passage is 20 words or more in a row, or 40 characters of Chinese or Japanese, whatever its wrapping, bullets or
emphasis. Headings, commands and other code do not count towards that length.`,
  examples: {
    failing: { files: { '~/.claude/CLAUDE.md': MINE, 'CLAUDE.md': `${PROJECT}\n${PASSAGE}` } },
    passing: { files: { '~/.claude/CLAUDE.md': MINE, 'CLAUDE.md': PROJECT } },
  },
  check: ({ memory, project }) =>
    memory.overlaps.passages.map((passage) => {
      const { file, original, span } = passage;
      const text = file.document.source.slice(span);
      return {
        file,
        span,
        value: text.split('\n', 1)[0],
        ...inTwoParts('this passage is sent twice', ', which ', `wastes ${count(passage.tokens, 'token')}`),
        cause: `it is also in ${project.show(original.path)}:${original.document.source.lineOf(passage.originalStart)}`,
        remedy: passage.whichToKeep(),
      };
    }),
});
