import { defineRule, inTwoParts, type MemoryFile } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

const TEXT = 'Every handler checks its input before it touches the database.\n';

/** A tool marks what it writes with a comment, and writes it again if it is removed. */
const isGenerated = ({ document }: MemoryFile) =>
  (document.source.text.match(/<!--[^>]{0,300}-->/g) ?? []).some((comment) => /generated/i.test(comment));

export default defineRule({
  id: 'duplicate-file',
  group: 'core',
  severity: 'warning',
  needs: ['personal-files'],
  concern: 'cost',
  summary: 'Two files that load together hold the same text',
  explanation: `No level overrides another: a rule in \`~/.claude/rules/\` and its copy in the project are both sent. The
copy costs tokens, and goes wrong as soon as one of the two is edited.

Line ends, spacing, frontmatter and comments make no difference. A symlink is one file, and is left alone. A copy
between levels is reported in the project's file. A copy that a comment marks as generated is a note.`,
  examples: {
    failing: { files: { '~/.claude/rules/api.md': TEXT, '.claude/rules/api.md': TEXT } },
    passing: { files: { '~/.claude/rules/me.md': 'Answer briefly.\n', '.claude/rules/api.md': TEXT } },
  },
  check: ({ memory, project }) =>
    memory.overlaps.identical.map((copy) => ({
      file: copy.file,
      ...inTwoParts('this text is sent twice', ', which ', `wastes ${count(copy.file.sent.tokens, 'token')}`),
      severity: isGenerated(copy.file) ? 'info' : undefined,
      cause: `${project.show(copy.original.path)} has the same text and loads with it`,
      remedy: copy.whichToKeep(),
    })),
});
