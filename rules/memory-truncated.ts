import { defineRule, type MemoryFile, type Problem, type RuleContext } from '../src/rule-api/index.ts';
import { count, digits, listOf, percent } from '../src/util/words.ts';

const remedy = 'keep one short line per topic in the index, and move the details into topic files';
const INDEX = '~/.claude/projects/{slug}/memory/MEMORY.md';

function truncated({ limits }: RuleContext['client'], file: MemoryFile): Problem {
  const { document, sent } = file;
  const [kept, all] = [sent.lines, document.sent.lines];
  const isCutMidLine = kept.at(-1)?.trimEnd() !== all[kept.length - 1]?.trimEnd();
  const firstCut = kept.length + (isCutMidLine ? 0 : 1);
  const span = document.source.lineSpan(document.sent.fileLine(firstCut));
  const { links } = document;
  const stillLinked = new Set(links.filter(({ start }) => start < span.start).map(({ path }) => path));
  const lost = [...new Set(links.map(({ path }) => path))].filter((path) => !stillLinked.has(path));
  const isByLines = firstCut > limits.indexLines;
  return {
    file,
    span,
    value: '',
    headline: 'Claude never sees the index from here on',
    message: `Claude never sees the index from here on: ${count(all.length - firstCut + 1, 'line')} ${all.length === firstCut ? 'is' : 'are'} cut`,
    cause: `only the first ${isByLines ? `${limits.indexLines} lines` : `${digits(limits.indexCharacters)} characters`} of MEMORY.md load`,
    notes: lost.length > 0 ? [`topic files lost: ${listOf(lost, 10)}`] : [],
    remedy,
  };
}

export default defineRule({
  id: 'memory-truncated',
  group: 'core',
  severity: 'error',
  summary: 'A MEMORY.md is cut, or soon will be',
  explanation: `Of the auto-memory index and of a subagent's \`MEMORY.md\`, only the first 200 lines or 25,000 characters
load. New entries are added at the end, so the newest memories are the ones that get lost, along with the topic files
that they link to.

It is an error at the first line that is cut, and a warning when the file nears either limit. Frontmatter and block
comments count only in a subagent's index. \`CLAUDE.md\` and rules are not cut.`,
  options: { warnAtPercent: { default: 75, description: 'How full the index is when the warning starts' } },
  examples: {
    failing: { files: { [INDEX]: { repeat: '- A note about the build\n', times: 230 } } },
    passing: { files: { [INDEX]: { repeat: '- A note about the build\n', times: 40 } } },
  },
  check: ({ client, memory, option }) =>
    memory.files
      .filter(({ kind }) => kind === 'index')
      .flatMap((file): Problem[] => {
        const { sent } = file;
        const { limits } = client;
        if (sent !== file.document.sent) return [truncated(client, file)];
        const [lines, characters] = [sent.lineCount / limits.indexLines, sent.text.length / limits.indexCharacters];
        const share = Math.max(lines, characters);
        if (share * 100 < option('warnAtPercent', file)) return [];
        const cause =
          lines >= characters
            ? `it has ${sent.lineCount} of the ${limits.indexLines} lines that load`
            : `it has ${digits(sent.text.length)} of the ${digits(limits.indexCharacters)} characters that load`;
        return [
          {
            file,
            severity: 'warning',
            headline: 'this index is nearly full',
            message: `this index is ${percent(share)} full, and what goes past the limit is cut`,
            cause,
            remedy,
          },
        ];
      }),
});
