import { defineRule } from '../src/rule-api/index.ts';
import { groupBy } from '../src/util/collections.ts';
import { count, digits } from '../src/util/words.ts';

const ORDER = '- Validate each request body.\n';

export default defineRule({
  id: 'instruction-count',
  group: 'advice',
  severity: 'info',
  summary: 'More than 150 instructions load at launch',
  explanation: `The more instructions a model is given at once, the more of them it misses. The finding points at the first
one over the limit, in load order, and lists the files that give the most.

An instruction is a sentence that holds "must", "should", "shall" or "do not", or that opens with "always", "never" or a
common verb such as "use" or "run". A label or a condition may come first. Headings, tables, code and auto memory do not
count, so the figure errs low. Only English is read.`,
  options: { maxInstructions: { default: 150, description: 'The most instructions at launch' } },
  examples: {
    failing: { files: { 'CLAUDE.md': { repeat: ORDER, times: 160 } } },
    passing: { files: { 'CLAUDE.md': { repeat: ORDER, times: 100 } } },
  },
  check({ memory, option, project, prose }) {
    const most = option('maxInstructions');
    const instructions = memory.authored
      .filter(({ loads }) => loads === 'launch')
      .flatMap((file) =>
        prose
          .sentences(file)
          .filter(({ isInstruction }) => isInstruction)
          .map((span) => ({ file, span })),
      );
    const firstOver = instructions[most];
    if (!firstOver) return [];
    return [
      {
        ...firstOver,
        value: '',
        message: `every session starts with ${count(instructions.length, 'instruction')}, so some will be missed`,
        cause: `the limit is ${digits(most)}, and this is the first one over it`,
        notes: [...groupBy(instructions, ({ file }) => file.path)]
          .sort(([, a], [, b]) => b.length - a.length)
          .slice(0, 5)
          .map(([path, own]) => `${count(own.length, 'instruction')}: ${project.show(path)}`),
        remedy:
          'delete those that Claude follows unasked, and move those about one part of the code to rules with paths',
      },
    ];
  },
});
