import { defineRule, type Load, type Problem } from '../src/rule-api/index.ts';
import { maxBy, sum } from '../src/util/collections.ts';
import { count, digits } from '../src/util/words.ts';

const SENTENCE = 'Each invoice is written to the ledger before its receipt is sent.\n';

export default defineRule({
  id: 'token-budget',
  group: 'core',
  severity: 'warning',
  needs: ['personal-files'],
  concern: 'cost',
  summary: 'Memory takes too much of the context',
  explanation: `All that loads at launch is paid for in every session, imports included. Reading one file can add nested
files and scoped rules on top. The finding lists the largest parts.

Counts are estimates in \`cl100k_base\`. Claude's own tokenizer is not public, and usually counts more.`,
  options: {
    launch: { default: 15_000, description: 'The most tokens at launch' },
    onRead: { default: 20_000, description: 'The most tokens once any one file has been read' },
  },
  optionsKey: 'budgets',
  examples: {
    failing: { files: { 'CLAUDE.md': '@docs/ledger.md\n', 'docs/ledger.md': { repeat: SENTENCE, times: 1300 } } },
    passing: {
      files: {
        'CLAUDE.md': 'Read docs/ledger.md before you change billing.\n',
        'docs/ledger.md': { repeat: SENTENCE, times: 1300 },
      },
    },
  },
  check({ memory, option, project }) {
    const largest = (loads: readonly Load[]) =>
      loads
        .toSorted((a, b) => b.sent.tokens - a.sent.tokens)
        .slice(0, 5)
        .map(({ path, sent }) => `${count(sent.tokens, 'token')}: ${project.show(path)}`);
    // The finding goes to the first file that is in the project, so that a baseline still knows it when sizes change.
    const anchor = (loads: readonly Load[]) => {
      const load = loads.find(({ path }) => project.inside(path) !== undefined) ?? loads[0];
      return load && memory.files.find(({ path }) => path === load.path);
    };
    const { atLaunch, launchTokens, readGroups } = memory;
    const [launchBudget, readBudget] = [option('launch'), option('onRead')];
    const problems: Problem[] = [];
    const launchFile = anchor(atLaunch);
    if (launchFile && launchTokens > launchBudget) {
      problems.push({
        file: launchFile,
        message: `every session starts with about ${count(launchTokens, 'token')} of memory`,
        cause: `the budget at launch is ${digits(launchBudget)}`,
        size: { amount: launchTokens, limit: launchBudget, unit: 'token', of: 'every session' },
        notes: largest(atLaunch),
        remedy: 'give rules paths, and replace imports of reference text with a line that says when to read it',
      });
    }
    // Tokens by which the launch exceeds its budget are reported above, so they do not count against a read.
    const room = Math.max(0, readBudget - Math.min(launchTokens, launchBudget));
    // A token has at least one byte, so most groups need no counting.
    const mayExceed = readGroups.filter(({ loads }) => sum(loads, ({ sent }) => Buffer.byteLength(sent.text)) > room);
    const costliest = maxBy(mayExceed, ({ tokens }) => tokens);
    if (costliest && costliest.tokens > room) {
      const example = project.show(project.absolute(costliest.example));
      const file = anchor(costliest.loads.toSorted((a, b) => b.sent.tokens - a.sent.tokens));
      if (file) {
        problems.push({
          file,
          message: `reading ${example} brings memory to about ${count(launchTokens + costliest.tokens, 'token')}`,
          cause: `it adds ${digits(costliest.tokens)} to the ${digits(launchTokens)} of the launch, and the budget is ${digits(readBudget)}`,
          size: { amount: launchTokens + costliest.tokens, limit: readBudget, unit: 'token', of: `reading ${example}` },
          notes: largest(costliest.loads),
          remedy: 'narrow the paths of the largest rules, or shorten them',
        });
      }
    }
    return problems;
  },
});
