import { type Document, defineRule, type MemoryFile, type RuleContext, type Sentence } from '../src/rule-api/index.ts';
import { once } from '../src/util/collections.ts';
import { parentOf } from '../src/util/paths.ts';

const MOST_WORDS = 16;
const LEAST_SHARE = 0.25;
const STYLES = [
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
] as const;
/** Text that no formatter of source code sees. */
const OTHER_TEXT =
  /\b(?:commits?|markdown|prose|docs|documentation|docstrings?|comments?|messages?|ya?ml|sql|shell|bash|html|jira|issues?|PRs?|pull requests?)\b/i;

const givesCommand = ({ source }: Document, { codeSpans }: Sentence) =>
  codeSpans.some(({ content }) => source.slice(content).includes(' '));

/** Each formatter, with the share of the source files in a memory file's scope that it covers. */
function coverageOf(sources: RuleContext['sources'], file: MemoryFile) {
  const paths = sources.reachedBy(file);
  return sources.formatters().map((formatter) => {
    // While there are no source files yet, a tool at the root is taken to cover those to come.
    if (paths.length === 0) return { formatter, share: parentOf(formatter.configuration) === '' ? 1 : 0 };
    return { formatter, share: paths.filter(formatter.covers).length / paths.length };
  });
}

export default defineRule({
  id: 'linter-overlap',
  group: 'advice',
  severity: 'info',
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
  check({ memory, project, prose, sources }) {
    const authored = new Set(memory.authored);
    return memory.aboutProject
      .filter((file) => authored.has(file))
      .flatMap((file) => {
        const coverage = once(() => coverageOf(sources, file));
        return prose.sentences(file).flatMap((sentence) => {
          const { words } = sentence;
          const style = words.split(' ').length <= MOST_WORDS && STYLES.find(([, order]) => order.test(words))?.[0];
          if (!style) return [];
          const withLeadIn = `${words}\n${sentence.leadIn}`;
          if (OTHER_TEXT.test(withLeadIn) || givesCommand(file.document, sentence)) return [];
          const formatter = coverage().find(({ formatter: { styles, isForLanguageIn }, share }) => {
            const isNamed = isForLanguageIn(withLeadIn);
            return styles.includes(style) && (isNamed === undefined ? share >= LEAST_SHARE : isNamed && share > 0);
          })?.formatter;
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
