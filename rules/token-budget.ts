import { defineRule, type Load, type Problem, type RuleContext } from '../src/rule-api/index.ts';
import { maxBy, sum } from '../src/util/collections.ts';
import { count, digits } from '../src/util/words.ts';

type Context = RuleContext<'launch' | 'onRead' | 'descriptions' | 'growth'>;
type Part = Pick<Load, 'path' | 'level'> & { tokens: number };

const SENTENCE = 'Each invoice is written to the ledger before its receipt is sent.\n';
const SHORTEN_LAUNCH = 'give rules paths, and replace imports of reference text with a line that says when to read it';

const partsOf = (loads: readonly Load[]): Part[] =>
  loads.map(({ path, level, sent }) => ({ path, level, tokens: sent.tokens }));

const largestFirst = (parts: readonly Part[]) => parts.toSorted((a, b) => b.tokens - a.tokens);

const notesOn = ({ project }: Context, parts: readonly Part[]) =>
  largestFirst(parts)
    .slice(0, 5)
    .map(({ path, tokens }) => `${count(tokens, 'token')}: ${project.show(path)}`);

const sizeOf = ({ project }: Context, parts: readonly Part[], limit: number, of: string): Problem['size'] => ({
  amount: sum(parts, ({ tokens }) => tokens),
  shared: sum(parts, ({ path, level, tokens }) => (level === 'project' && project.inside(path) ? tokens : 0)),
  limit,
  unit: 'token',
  of,
});

/** The finding goes to the first file that is in the project, so that a baseline still knows it when sizes change. */
function anchorIn({ memory, project }: Context, parts: readonly { path: string }[]): Problem['file'] {
  const { path = project.root } = parts.find((part) => project.inside(part.path) !== undefined) ?? parts[0] ?? {};
  return memory.files.find((file) => file.path === path) ?? { path };
}

/** A main agent's memory is sent first, but is not the place where people shorten a launch. */
const launchFiles = ({ memory }: Context) =>
  memory.atLaunch.toSorted((a, b) => Number(!!a.subagent) - Number(!!b.subagent));

function atLaunch(context: Context): Problem | undefined {
  const { launchTokens } = context.memory;
  const budget = context.option('launch');
  if (launchTokens <= budget) return undefined;
  const parts = partsOf(launchFiles(context));
  return {
    file: anchorIn(context, parts),
    identity: 'launch',
    message: `every session starts with about ${count(launchTokens, 'token')} of memory`,
    cause: `the budget at launch is ${digits(budget)}`,
    size: sizeOf(context, parts, budget, 'every session'),
    notes: notesOn(context, parts),
    remedy: SHORTEN_LAUNCH,
  };
}

function onRead(context: Context): Problem | undefined {
  const { memory, option, project } = context;
  const { launchTokens, readGroups } = memory;
  const budget = option('onRead');
  // Tokens by which the launch exceeds its budget have their own finding, so they do not count against a read.
  const room = Math.max(0, budget - Math.min(launchTokens, option('launch')));
  // A token has at least one byte, so most groups need no counting.
  const mayExceed = readGroups.filter(({ loads }) => sum(loads, ({ sent }) => Buffer.byteLength(sent.text)) > room);
  const costliest = maxBy(mayExceed, ({ tokens }) => tokens);
  if (!costliest || costliest.tokens <= room) return undefined;
  const example = project.show(project.absolute(costliest.example));
  const parts = largestFirst(partsOf(costliest.loads));
  return {
    file: anchorIn(context, parts),
    identity: 'onRead',
    message: `reading ${example} brings memory to about ${count(launchTokens + costliest.tokens, 'token')}`,
    cause: `it adds ${digits(costliest.tokens)} to the ${digits(launchTokens)} of the launch, and the budget is ${digits(budget)}`,
    size: sizeOf(context, [...partsOf(memory.atLaunch), ...parts], budget, `reading ${example}`),
    notes: notesOn(context, parts),
    remedy: 'narrow the paths of the largest rules, or shorten them',
  };
}

function ofDescriptions(context: Context): Problem | undefined {
  const budget = context.option('descriptions');
  const parts = context.cost.descriptions();
  const total = sum(parts, ({ tokens }) => tokens);
  if (total <= budget) return undefined;
  return {
    file: anchorIn(context, [...launchFiles(context), ...parts]),
    value: 'descriptions',
    message: `the descriptions of skills, commands and subagents add about ${count(total, 'token')} to every session`,
    cause: `their budget is ${digits(budget)}`,
    size: sizeOf(context, parts, budget, 'descriptions of skills and subagents'),
    notes: notesOn(context, parts),
    remedy: 'shorten the longest descriptions, and give disable-model-invocation to the skills that only people start',
  };
}

async function ofChange(context: Context): Promise<Problem | undefined> {
  const { memory, option, cost } = context;
  const limit = option('growth');
  const before = memory.launchTokens > limit ? await cost.launchTokensBefore() : undefined;
  const amount = memory.launchTokens - (before ?? Infinity);
  if (amount <= limit) return undefined;
  return {
    file: anchorIn(context, launchFiles(context)),
    value: 'growth',
    message: `this change adds about ${count(amount, 'token')} to every session`,
    cause: `one change may add ${digits(limit)}`,
    size: { amount, limit, unit: 'token', of: 'what this change adds to every session' },
    remedy: SHORTEN_LAUNCH,
  };
}

export default defineRule({
  id: 'token-budget',
  group: 'core',
  severity: 'warning',
  needs: ['personal-files'],
  concern: 'cost',
  summary: 'Memory takes too much of the context',
  explanation: `All that loads at launch is paid for in every session, imports included. Reading one file can add nested
files and scoped rules on top. The descriptions of skills, commands and subagents are in every session too, and have a
budget of their own. The finding lists the largest parts.

A budget is a [ratchet](configuration.md#budgets): what is over it already is a new finding whenever it grows, in a
comparison and under a baseline.

Counts are estimates in \`cl100k_base\`. Claude's own tokenizer is not public, and usually counts more.`,
  options: {
    launch: { default: 15_000, description: 'The most tokens at launch' },
    onRead: { default: 20_000, description: 'The most tokens once any one file has been read' },
    descriptions: {
      default: 10_000,
      description: 'The most tokens in the descriptions of skills, commands and subagents',
    },
    growth: { description: 'The most tokens that one change may add to the memory at launch' },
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
  check: async (context) =>
    [atLaunch(context), onRead(context), ofDescriptions(context), await ofChange(context)].filter(
      (problem) => !!problem,
    ),
});
