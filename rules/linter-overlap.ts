import { englishSentences } from '../src/advice/english.ts';
import { projectFiles } from '../src/advice/files.ts';
import { type Formatter, formattersOf, LANGUAGES, type Style } from '../src/advice/formatters.ts';
import { leadOf } from '../src/advice/instructions.ts';
import { defineRule } from '../src/engine/rule.ts';
import type { MemoryFile } from '../src/project/memory.ts';
import { isWithin, parentOf } from '../src/tree/paths.ts';
import { once, remember } from '../src/util/collections.ts';

const MOST_WORDS = 16;
const STYLES: [Style, RegExp][] = [
  [
    'indentation',
    /\b(?:(?:\d|two|four)[ -]spaces?|tabs?|spaces) (?:for )?indent|\bindent\w*(?::| with| using| by)? (?:(?:\d|two|four)[ -]spaces?|tabs|spaces)\b|^use (?:tabs|(?:\d|two|four) spaces)(?:[.,]|$)/i,
  ],
  ['quotes', /(?:^|[,:] |\b(?:use|prefer) )(?:single|double)[ -]quote(?:s|d strings)\b/i],
  [
    'semicolons',
    /(?:^|[,:] |\b(?:use|no|omit|require|without|statements with) )semicolons(?:[.,]|$| (?:always|required|at the end))/i,
  ],
  ['trailing commas', /(?:^|[,:] |\b(?:use|no|add|include) )trailing commas\b/i],
  [
    'line length',
    /\bline[ -](?:length|width)\b[^.\d]{0,20}\d{2,3}\b|\b\d{2,3}[ -](?:char\w*|col\w*) (?:lines?|column limit|per line)\b|\blines (?:under|below|to|within) \d{2,3} (?:char|col)/i,
  ],
  [
    'import order',
    /\b(?:sort|order|alphabeti[sz]e) (?:the |all |your )?imports\b|^imports? (?:order|(?:are |must be |should be )?sorted)/i,
  ],
];
/** Text that no formatter of source code sees. */
const OTHER_TEXT =
  /\b(?:commits?|markdown|prose|docs|documentation|docstrings?|comments?|messages?|ya?ml|sql|shell|bash|html|jira|issues?|PRs?|pull requests?)\b/i;

export default defineRule({
  id: 'linter-overlap',
  group: 'advice',
  severity: 'info',
  summary: 'An order repeats what a formatter or linter enforces',
  explanation: `A formatter gets layout right every time and costs no context. A copy of its settings in memory can only go
out of date.

A sentence of up to ${MOST_WORDS} words is reported when it sets indentation, quotes, semicolons, trailing commas, line length or
import order, and a tool that enforces this is configured for files that the memory file covers. The tools are Prettier,
Biome, ESLint, Ruff, Black, isort, rustfmt, golangci-lint, clang-format, RuboCop and PHP CS Fixer. Their configuration is
read as text, so presets are not followed, and the values are not compared. Sentences that give a command, or that are
about another language, commits or documentation, are left alone. Only English is read.`,
  examples: {
    failing: {
      files: { 'CLAUDE.md': '- Use single quotes.\n', '.prettierrc': '{ "singleQuote": true }\n', 'src/a.ts': '' },
    },
    passing: {
      files: {
        'CLAUDE.md': '- Format with `npx prettier --write`.\n',
        '.prettierrc': '{ "singleQuote": true }\n',
        'src/a.ts': '',
      },
    },
  },
  check({ memory, project }) {
    const formatters = once(() => formattersOf(project));
    const byFile = new Map<MemoryFile, Formatter[]>();
    const formattersFor = (file: MemoryFile) =>
      remember(byFile, file, () => {
        const paths = memory.reads.reach(file).map((id) => project.index.path(id));
        return formatters().filter(({ configuration, language }) => {
          const folder = parentOf(configuration);
          // A tool at the root speaks for the project even before it has any source files.
          if (folder === '' && file.loads === 'launch') return true;
          return paths.some((path) => language.extension.test(path) && isWithin(folder, path));
        });
      });

    return projectFiles(memory).flatMap((file) =>
      englishSentences(file.document).flatMap((sentence) => {
        const { words } = sentence;
        const style = words.split(' ').length <= MOST_WORDS && STYLES.find(([, order]) => order.test(words))?.[0];
        if (!style) return [];
        const context = `${words}\n${leadOf(file.document, sentence)}`;
        if (OTHER_TEXT.test(context) || /`\w+ /.test(file.document.source.slice(sentence).replace(/(?<=\S)`/g, '')))
          return [];
        const named = Object.values(LANGUAGES).filter(({ name }) => name.test(context));
        const formatter = formattersFor(file).find(
          ({ styles, language }) => styles.includes(style) && (named.length === 0 || named.includes(language)),
        );
        if (!formatter) return [];
        return {
          file,
          span: sentence,
          message: `this spends context on ${style}, which a tool already enforces`,
          cause: `${formatter.name} is configured in ${project.show(project.absolute(formatter.configuration))}`,
          remedy: `delete it, and have a hook or one line of memory run ${formatter.name}`,
        };
      }),
    );
  },
});
