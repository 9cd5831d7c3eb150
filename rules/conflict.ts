import { defineRule, type MemoryFile, type Order } from '../src/rule-api/index.ts';
import { groupBy, uniqueBy } from '../src/util/collections.ts';

/** Choices that exclude each other, so that ordering one forbids the other. */
const RIVALS: [RegExp, RegExp][] = [
  [
    /^(?:use|indent with) tabs(?: for indent\w+)?$/,
    /^(?:use|indent with) (?:(?:\d|two|four)[ -])?spaces?(?:(?: for)? indent\w+)?$/,
  ],
  [/^use single quotes(?: for strings)?$/, /^use double quotes(?: for strings)?$/],
];

/** An order as a vote for or against a topic: "use spaces" is against the topic of "use tabs". */
interface Stance {
  file: MemoryFile;
  order: Order;
  topic: string;
  isFor: boolean;
}

function stanceOf(file: MemoryFile, order: Order): Stance {
  const action = order.action.replaceAll('`', '').replace(/\b(?:the|an?) (?=\S)/g, '');
  const rivalry = RIVALS.findIndex((pair) => pair.some((choice) => choice.test(action)));
  const isSecond = RIVALS[rivalry]?.[1].test(action) ?? false;
  return { file, order, topic: rivalry < 0 ? action : String(rivalry), isFor: order.isPositive !== isSecond };
}

export default defineRule({
  id: 'conflict',
  group: 'drift',
  severity: 'warning',
  needs: ['personal-files'],
  summary: 'Files that load together give opposite orders',
  explanation: `No file overrides another, so Claude gets both orders and picks one at random.

Two orders conflict when one says always, the other says never, and the rest of their sentences is the same. "Use A
instead of B", tabs against spaces, and single against double quotes are understood too. Orders with a condition, and
files that never load together, are left alone. In Japanese, Chinese and Korean only orders to use something are read.`,
  examples: {
    failing: {
      files: {
        'CLAUDE.md': '- Always use default exports.\n',
        '.claude/rules/style.md': '- Never use default exports.\n',
      },
    },
    passing: {
      files: {
        'CLAUDE.md': '- Always use default exports in pages.\n',
        '.claude/rules/style.md': '- Never use default exports in libraries.\n',
      },
    },
  },
  check({ memory, project, prose }) {
    const stances = memory.prose
      .filter(({ loads }) => loads !== 'never')
      .flatMap((file) => prose.orders(file).map((order) => stanceOf(file, order)));
    const problems = [...groupBy(stances, ({ topic }) => topic)]
      // "Use it" and "do this" refer to something else each time.
      .filter(
        ([topic, all]) =>
          !/\b(?:it|this|that|them|these|those|both|one)$|:$/.test(topic) &&
          all.some(({ isFor }) => isFor) &&
          all.some(({ isFor }) => !isFor),
      )
      .flatMap(([, all]) => {
        const unconditional = uniqueBy(all, ({ file, isFor }) => `${isFor}${file.path}`).filter(
          ({ order }) => !order.isQualified,
        );
        return unconditional.flatMap((later, index) => {
          const earlier = unconditional
            .slice(0, index)
            .find(
              ({ file, isFor }) =>
                isFor !== later.isFor && file !== later.file && memory.loadTogether(file, later.file),
            );
          if (!earlier) return [];
          const [here, there] = project.inside(later.file.path) === undefined ? [earlier, later] : [later, earlier];
          const { source } = there.file.document;
          return {
            file: here.file,
            span: here.order,
            message: 'Claude gets this order and its opposite',
            cause: `${project.show(there.file.path)}:${source.lineOf(there.order.start)} says "${source.slice(there.order)}"`,
            remedy: 'remove one of them, or say in each where it applies',
          };
        });
      });
    return uniqueBy(problems, ({ file, span }) => `${span.start} ${file.path}`);
  },
});
