import { defineRule, type MemoryFile } from '../src/rule-api/index.ts';
import { count, percent, withSingleSpaces } from '../src/util/words.ts';

const SHOWN = 3;
const SHARED = `Every handler checks its input before it touches the database.
Migrations are append only: a correction goes into a new migration.
`;

/** The lines of a file that the other one lacks. */
function linesOnlyIn(file: MemoryFile, other: MemoryFile): { line: number; text: string }[] {
  const plain = (line: string) => withSingleSpaces(line.replace(/^\s*(?:[-*+]|\d+\.) /, '')).trim();
  const known = new Set(other.sent.lines.map(plain));
  const rewrapped = [...known].join(' ');
  return file.sent.lines.flatMap((text, index) => {
    const isShared = known.has(plain(text)) || (rewrapped.length < 50_000 && rewrapped.includes(plain(text)));
    return isShared ? [] : [{ line: file.sent.fileLine(index + 1), text: text.trim() }];
  });
}

export default defineRule({
  id: 'diverged-copy',
  group: 'core',
  severity: 'warning',
  needs: ['personal-files'],
  summary: 'Two files that load together are near copies',
  explanation: `When one copy of a file is edited and the other is not, Claude gets both versions and has to guess which
holds. The finding shows the lines that differ.

Two files are near copies when 70% of their three-word sequences are shared. Their names play no part.`,
  examples: {
    failing: {
      files: {
        '~/.claude/rules/api.md': `${SHARED}Retry three times.\n`,
        '.claude/rules/api.md': `${SHARED}Retry five times.\n`,
      },
    },
    passing: {
      files: { '~/.claude/rules/api.md': 'Answer briefly.\n', '.claude/rules/api.md': `${SHARED}Retry five times.\n` },
    },
  },
  check: ({ memory, project }) =>
    memory.overlaps.diverged.map((copy) => {
      const { file, original } = copy;
      const [here, there] = [linesOnlyIn(file, original), linesOnlyIn(original, file)];
      const show = (side: string, lines: typeof here) => [
        ...lines.slice(0, SHOWN).map(({ line, text }) => `only ${side}, line ${line}: ${text}`),
        ...(lines.length > SHOWN ? [`and ${count(lines.length - SHOWN, 'more line')} only ${side}`] : []),
      ];
      return {
        file,
        span: here[0] && file.document.source.lineSpan(here[0].line),
        value: '',
        message: 'Claude gets two versions of this text',
        cause: `${project.show(original.path)} is ${percent(Math.min(copy.similarity, 0.99))} the same and loads with it`,
        notes: [...show('here', here), ...show('there', there)],
        remedy: `merge the differences, then ${copy.whichToKeep()}`,
      };
    }),
});
