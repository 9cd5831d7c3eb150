import { defineRule } from '../src/rule-api/index.ts';

const COUNT =
  /(?<![^\s(~])(\d{1,3}(?:,\d{3})+|\d+) (?:(?!(?:of|in|to|for|and|or|the|more)\b)[\w-]*[^\Ws] )?(?:tests|test cases|specs|files|modules|packages|crates|components|endpoints|routes|tables|migrations|models|scripts|commands|tools|lines of code)\b/i;
/** The number is a limit, a range, an illustration or a record of the past. */
const NO_CURRENT_COUNT =
  /\b(?:max(?:imum)?|min(?:imum)?|limit\w*|cap(?:s|ped)?|threshold|boundary|ceiling|at (?:most|least)|up to|than|under|exceed\w*|per|each|every|if|when|would|e\.g|example|like|was|were|had|took|found|failed|broke)\b|ed \d|[<>≤≥=→]/i;

export default defineRule({
  id: 'volatile-fact',
  group: 'advice',
  severity: 'info',
  summary: 'A count will be wrong after the next few commits',
  explanation: `Nobody updates "412 tests" when they add one, and Claude believes the old figure.

A number of 10 or more is reported when it counts tests, specs, files, modules, packages, crates, components, endpoints,
routes, tables, migrations, models, scripts, commands, tools or lines of code. One word may stand between, as in "412 unit
tests". Instructions, limits, lower bounds ("400+"), conditions, examples and accounts of the past are left alone, as are
tables and code. Only English is read.`,
  options: { minCount: { default: 10, description: 'The smallest count that is taken to change often' } },
  examples: {
    failing: { files: { 'CLAUDE.md': 'We have 412 tests.\n' } },
    passing: { files: { 'CLAUDE.md': 'The tests are beside the code that they cover.\n' } },
  },
  check: ({ memory, option, prose }) =>
    memory.authored.flatMap((file) =>
      prose.sentences(file).flatMap((sentence) => {
        const [phrase, number = ''] = COUNT.exec(sentence.words) ?? [];
        if (!phrase || Number(number.replaceAll(',', '')) < option('minCount', file)) return [];
        if (NO_CURRENT_COUNT.test(sentence.words) || sentence.isInstruction || sentence.isIllustration) return [];
        return {
          file,
          span: sentence,
          message: 'Claude will believe this count after it has changed',
          cause: `"${phrase}" changes with ordinary commits`,
          remedy: 'drop the number, or give the command that counts',
        };
      }),
    ),
});
