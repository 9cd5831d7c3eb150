import { englishSentences } from '../src/advice/english.ts';
import { authoredFiles } from '../src/advice/files.ts';
import { isImperative, leadOf } from '../src/advice/instructions.ts';
import { leadText, type Sentence } from '../src/advice/sentences.ts';
import { defineRule } from '../src/engine/rule.ts';
import type { Block } from '../src/markdown/blocks.ts';
import type { Document } from '../src/markdown/document.ts';
import { groupBy, uniqueBy } from '../src/util/collections.ts';
import { count } from '../src/util/words.ts';

const STEP_HEADING = /^step (\d+)\b/i;
const NUMBER = /^[ >]*(\d{1,9})[.)] +$/;
const NO_PROCEDURE =
  /\b(?:rules?|principles?|guidelines?|conventions?|practices?|requirements?|standards?|tips|notes|reminders?|pitfalls?|mistakes?|gotchas?|constraints?|invariants?)\b/i;

/** Splits numbered things where the numbers start again. Markdown also lets every item of a list be "1.". */
function sequences<T>(numbered: { number: number; item: T }[]): T[][] {
  let sequence = 0;
  const groups = groupBy(numbered.entries(), ([index, { number }]) => {
    const previous = numbered[index - 1]?.number ?? Infinity;
    if (number !== previous + 1 && !(number === 1 && previous === 1)) sequence += 1;
    return sequence;
  });
  return [...groups.values()].map((group) => group.map(([, { item }]) => item));
}

/** The first sentence of each item. A paragraph or heading ends a list, and a code block between two steps does not. */
function numberedLists({ source, blocks }: Document, sentences: Sentence[]): Sentence[][] {
  const openings = new Map(uniqueBy(sentences, ({ block }) => block).map((sentence) => [sentence.block, sentence]));
  let breaks = 0;
  const lists = groupBy(blocks, ({ kind, listDepth }) => (listDepth === 0 && kind !== 'code' ? ++breaks : breaks));
  return [...lists.values()].flatMap((list) =>
    sequences(
      list.flatMap((block) => {
        const item = block.listDepth === 1 && openings.get(block);
        if (!item) return [];
        const { start } = source.lineSpan(source.lineOf(block.start));
        const number = NUMBER.exec(source.text.slice(start, block.start))?.[1];
        return number ? { number: Number(number), item } : [];
      }),
    ),
  );
}

const stepHeadings = ({ blocks }: Document): Block[][] =>
  sequences(
    blocks.flatMap((item) => {
      const number = item.kind === 'heading' && STEP_HEADING.exec(leadText(item))?.[1];
      return number ? { number: Number(number), item } : [];
    }),
  );

export default defineRule({
  id: 'procedure-in-rule',
  group: 'advice',
  severity: 'info',
  summary: 'A long procedure is in memory, not in a skill',
  explanation: `A procedure is needed on the day that it is carried out, but memory sends it whether or not it is. A skill costs
one line until it is used.

More than 7 steps in a row are reported: headings of the form "Step 1", or the items of a numbered list of which at least
half open with an order. A list that its heading or introduction calls rules, principles, conventions or the like is
no procedure. Only English is read.`,
  options: { maxSteps: { default: 7, description: 'The most steps that a procedure in memory may have' } },
  examples: {
    failing: { files: { 'CLAUDE.md': { repeat: '1. Run the next script of the release.\n', times: 10 } } },
    passing: { files: { 'CLAUDE.md': 'Use the release skill to publish a version.\n' } },
  },
  check: ({ memory, option }) =>
    authoredFiles(memory).flatMap((file) => {
      const { document } = file;
      const sentences = englishSentences(document);
      if (sentences.length === 0) return [];
      const isProcedure = (steps: Sentence[]) =>
        steps.filter(isImperative).length * 2 >= steps.length &&
        !NO_PROCEDURE.test(leadOf(document, steps[0] as Sentence));
      const isLong = (steps: unknown[]) => steps.length > option('maxSteps', file);
      const lists = numberedLists(document, sentences).filter(isLong).filter(isProcedure);
      return [...lists, ...stepHeadings(document).filter(isLong)].map((steps) => ({
        file,
        span: steps[0],
        message: 'this procedure takes up context in sessions that do not carry it out',
        cause: `it has ${count(steps.length, 'step')}`,
        remedy: 'move it to .claude/skills/NAME/SKILL.md, with a description that says when to use it',
      }));
    }),
});
