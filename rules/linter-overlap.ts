import { codeSpans } from '../src/markdown/inline.ts';
import { projectFiles } from '../src/memory/authored.ts';
import { englishSentences } from '../src/prose/english.ts';
import { type Formatter, formattersOf, LANGUAGES, type Style } from '../src/prose/formatters.ts';
import { leadOf } from '../src/prose/instructions.ts';
import { isSourceFile } from '../src/repository/sources.ts';
import { defineRule } from '../src/rule-api/rule.ts';
import { once } from '../src/util/collections.ts';
import { isWithin, parentOf } from '../src/util/paths.ts';

const MOST_WORDS = 16;
const LEAST_SHARE = 0.25;
const STYLES: [Style, RegExp][] = [
  [
    'indentation',
    /\b(?:(?:\d|two|four)[ -]spaces?|tabs?|spaces) (?:for )?indent|\bindent(?:ation)?(?::| with| using| by)? (?:(?:\d|two|four)[ -]spaces?|tabs|spaces)\b|^use (?:tabs|(?:\d|two|four) spaces)(?:[.,]|$)/i,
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

const givesCommand = (written: string) =>
  codeSpans(written).some(({ content }) => written.slice(content.start, content.end).includes(' '));

/** A tool at the root speaks for a project that has no source files yet. */
function shareCovered({ configuration, language }: Formatter, sources: string[]): number {
  const folder = parentOf(configuration);
  if (sources.length === 0) return folder === '' ? 1 : 0;
  return sources.filter((path) => language.extension.test(path) && isWithin(folder, path)).length / sources.length;
}

export default defineRule({
  id: 'linter-overlap',
  group: 'advice',
  severity: 'info',
  needs: ['sources'],
  summary: 'An order repeats what a formatter or linter enforces',
  explanation: `A formatter gets layout right every time and costs no context. A copy of its settings in memory can only go
out of date.

A sentence of up to ${MOST_WORDS} words is reported when it sets indentation, quotes, semicolons, trailing commas, line length or
import order, and a tool that enforces this is configured for the language that the sentence or its heading names, or
else for a quarter of the source files in scope. The tools are Prettier, Biome, ESLint, Ruff, Black, isort, rustfmt,
golangci-lint, clang-format, RuboCop and PHP CS Fixer. Their configuration is read as text, so presets are not followed,
and the values are not compared. Sentences that give a command, or that are about commits, documentation or data, are
left alone. Only English is read.`,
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
    return projectFiles(memory).flatMap((file) => {
      const { document } = file;
      const coverage = once(() => {
        const sources = memory.reads
          .reach(file)
          .map((id) => project.index.path(id))
          .filter(isSourceFile);
        return formatters().map((formatter) => ({ formatter, share: shareCovered(formatter, sources) }));
      });
      return englishSentences(document).flatMap((sentence) => {
        const { words } = sentence;
        const style = words.split(' ').length <= MOST_WORDS && STYLES.find(([, order]) => order.test(words))?.[0];
        if (!style) return [];
        const context = `${words}\n${leadOf(document, sentence)}`;
        if (OTHER_TEXT.test(context) || givesCommand(document.source.slice(sentence))) return [];
        const named = Object.values(LANGUAGES).filter(({ name }) => name.test(context));
        const formatter = coverage().find(
          ({ formatter: { styles, language }, share }) =>
            styles.includes(style) && (named.length > 0 ? named.includes(language) && share > 0 : share >= LEAST_SHARE),
        )?.formatter;
        if (!formatter) return [];
        return {
          file,
          span: sentence,
          message: `this spends context on ${style}, which a tool already enforces`,
          cause: `${formatter.name} is configured in ${project.show(project.absolute(formatter.configuration))}`,
          remedy: `delete it, and have a hook or one line of memory run ${formatter.name}`,
        };
      });
    });
  },
});
