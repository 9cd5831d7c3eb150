import { type Document, defineRule, type Sentence } from '../src/rule-api/index.ts';
import { groupBy, uniqueBy } from '../src/util/collections.ts';
import type { Span } from '../src/util/spans.ts';
import { count } from '../src/util/words.ts';

const STEP_HEADING = /^step (\d+)\b/i;
const NUMBER = /^[ >]*(\d{1,9})[.)] +$/;
const NAMES_TASK =
  /\b(?:steps|workflow|process|procedure|runbook|how to|releas\w+|deploy\w*|publishing|set(?:ting)? ?up|install\w*|upgrading|adding|creating)\b|^to \w/im;
const NAMES_RULES = /\b(?:rules|principles|guidelines|conventions|practices|standards)\b/i;
const ACTION =
  /^(?:(?:then|next|finally),? )?(?:run|commit|push|merge|tag|deploy|publish|open|wait|install|restart|verify)\b/i;

/** Conventions and algorithms are numbered too, so something must show that this list is a task to carry out. */
function isProcedure(steps: Sentence[]): boolean {
  const lead = steps[0]?.leadIn ?? '';
  if (NAMES_RULES.test(lead) || steps.filter(({ isImperative }) => isImperative).length * 2 < steps.length)
    return false;
  return NAMES_TASK.test(lead) || steps.filter(({ words }) => ACTION.test(words)).length * 3 >= steps.length;
}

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

const stepHeadings = (headings: readonly (Span & { title: string })[]): Span[][] =>
  sequences(
    headings.flatMap((item) => {
      const number = STEP_HEADING.exec(item.title)?.[1];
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
half open with an order. The list's heading or introduction must name a task ("steps", "workflow", "release", "adding…"),
or a third of its items must open with an action such as "run", "commit" or "deploy". A list that is introduced as rules,
principles or conventions is left alone. Only English is read.`,
  options: { maxSteps: { default: 7, description: 'The most steps that a procedure in memory may have' } },
  examples: {
    failing: { files: { 'CLAUDE.md': { repeat: '1. Run the next script of the release.\n', times: 10 } } },
    passing: { files: { 'CLAUDE.md': 'Use the release skill to publish a version.\n' } },
  },
  check: ({ memory, option, prose }) =>
    memory.authored.flatMap((file) => {
      const { document } = file;
      const sentences = prose.sentences(file);
      if (sentences.length === 0) return [];
      const isLong = (steps: unknown[]) => steps.length > option('maxSteps', file);
      const lists = numberedLists(document, sentences)
        .filter(isLong)
        .filter((steps) => isProcedure(steps));
      return [...lists, ...stepHeadings(prose.headings(file)).filter(isLong)].map((steps) => ({
        file,
        span: steps[0],
        message: 'this procedure takes up context in sessions that do not carry it out',
        cause: `it has ${count(steps.length, 'step')}`,
        remedy: 'move it to .claude/skills/NAME/SKILL.md, with a description that says when to use it',
      }));
    }),
});
