import { defineRule, type MemoryFile } from '../src/rule-api/index.ts';
import { count, digits, shorten } from '../src/util/words.ts';

function longestSections({ document }: MemoryFile): string[] {
  const { source } = document;
  return document.sections
    .map(({ title, start, end }) => ({
      title,
      line: source.lineOf(start),
      lines: source.lineOf(end) - source.lineOf(start),
    }))
    .sort((a, b) => b.lines - a.lines)
    .slice(0, 3)
    .map(({ title, line, lines }) => `"${shorten(title, 50)}" (line ${line}, ${count(lines, 'line')})`);
}

export default defineRule({
  id: 'file-length',
  group: 'core',
  severity: 'warning',
  concern: 'cost',
  summary: 'A CLAUDE.md or rule sends more than 200 lines',
  explanation: `Claude Code's documentation advises keeping such a file under 200 lines: a longer one is sent whole, but is
followed less closely. The finding names the longest sections, which are the ones to move into scoped rules.

Frontmatter and block comments are not sent, and do not count. A file that is over the limit already is a new finding
whenever it gains lines, in a comparison and under a baseline.`,
  options: { maxLines: { default: 200, description: 'The most lines that one file may send' } },
  examples: {
    failing: { files: { 'CLAUDE.md': { repeat: '- A note about the build\n', times: 260 } } },
    passing: { files: { 'CLAUDE.md': { repeat: '- A note about the build\n', times: 120 } } },
  },
  check: ({ memory, option }) =>
    memory.prose
      // A CLAUDE.md that only imports AGENTS.md has its text there.
      .filter(
        ({ kind, path }) =>
          kind !== 'index' && (kind !== 'import' || /\/(AGENTS|CLAUDE)\.md$|\/\.claude\/rules\//.test(path)),
      )
      .flatMap((file) => {
        const [lines, most] = [file.sent.lineCount, option('maxLines', file)];
        if (lines <= most) return [];
        const sections = longestSections(file);
        return {
          file,
          message: `this file sends ${digits(lines)} lines, and long files are followed less closely`,
          cause: `the limit is ${count(most, 'line')}`,
          size: {
            amount: lines,
            limit: most,
            unit: 'line' as const,
            canSplit: file.level === 'project' && file.loads !== 'never' && !file.content.scope && sections.length > 1,
          },
          notes: sections.length > 1 ? [`longest sections: ${sections.join(', ')}`] : [],
          remedy:
            file.kind === 'rule'
              ? 'split it into rules with narrower paths, or move reference text to a document that Claude reads when needed'
              : 'move the sections that concern one part of the code into .claude/rules/, with paths',
        };
      }),
});
