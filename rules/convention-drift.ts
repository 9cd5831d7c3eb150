import { defineRule } from '../src/rule-api/index.ts';
import { count, escapeRegExp } from '../src/util/words.ts';

const FEWEST_FILES = 3;
/** "Use `X`", with at most a noun after it. A longer tail is a condition, which not every file meets. */
const ABOUT_CODE = /^use (?:the )?`([\w$@.:/-]{2,60})(?:\([^`]*\))?`(?: (?:for|in) (?:all|every|each) .+| \w+)?$/;
const TOOLS = /^(?:npm|pnpm|yarn|bun|npx|pip|uv|poetry|make|just|git|gh|cargo|docker|rg|grep|sed|sudo|task|mise|-.*)$/;
const FILES = (text: string) => ({ 'src/a.ts': text, 'src/b.ts': text, 'src/c.ts': text });

export default defineRule({
  id: 'convention-drift',
  group: 'deep',
  severity: 'info',
  summary: 'Most of the code goes against an order',
  explanation: `Claude reads the code as well as its memory, and gets mixed signals when they disagree. The rule reports "always
use \`X\`" when under half of the source files in the scope hold \`X\`, and "never use \`X\`" when over half do. With "use
\`X\` instead of \`Y\`", only the files that hold one of the two count.

It compares text, and understands no code. Orders with a condition and orders about tools are left alone.`,
  examples: {
    failing: { files: { 'CLAUDE.md': '- Never use `console.log`.\n', ...FILES('console.log(1);\n') } },
    passing: { files: { 'CLAUDE.md': '- Never use `console.log`.\n', ...FILES('logger.info(1);\n') } },
  },
  check({ memory, prose, sources }) {
    const searched = memory.aboutProject.flatMap((file) => {
      const orders = prose.orders(file).flatMap((order) => {
        const name = ABOUT_CODE.exec(order.action)?.[1];
        if (!name || TOOLS.test(name) || order.isQualified) return [];
        return [
          {
            order,
            name,
            pattern: new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`),
            holders: new Set<string>(),
          },
        ];
      });
      return orders.length === 0 ? [] : { file, orders, paths: new Set(sources.reachedBy(file)) };
    });
    sources.read([...new Set(searched.flatMap(({ paths }) => [...paths]))], (text, path) => {
      for (const { orders } of searched.filter(({ paths }) => paths.has(path)))
        for (const { pattern, holders } of orders) if (pattern.test(text)) holders.add(path);
    });
    return searched.flatMap(({ file, orders, paths }) =>
      orders.flatMap(({ order, name, holders }) => {
        // "Use X instead of Y" is two orders with one span.
        const partner = orders.find((other) => other.order !== order && other.order.start === order.start);
        const isAbsolute = /always|必ず|常に|必须|始终|总是|항상|반드시/i.test(file.document.source.slice(order));
        if (partner ? !order.isPositive : order.isPositive && !isAbsolute) return [];
        const total = partner ? new Set([...holders, ...partner.holders]).size : paths.size;
        const isDrifted = order.isPositive ? holders.size * 2 < total : holders.size * 2 > total;
        if (total < FEWEST_FILES || !isDrifted) return [];
        return {
          file,
          span: order,
          message: 'most of the code goes against this order',
          cause: `${name} is in ${holders.size} of ${count(total, 'source file')} ${partner ? `that hold it or ${partner.name}` : 'in scope'}`,
          remedy: 'bring the code in line, narrow the order, or say that it is for new code only',
        };
      }),
    );
  },
});
