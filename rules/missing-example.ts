import { type Document, defineRule } from '../src/rule-api/index.ts';
import { count } from '../src/util/words.ts';

const FEWEST_INSTRUCTIONS = 10;
const MOST_CODE_SPANS = 4;
const EXAMPLE_CUE = /\b(?:examples?|e\.g|for instance|such as)\b|\b(?:good|bad|wrong|correct)\*{0,2}:|[✅❌]/i;
const ORDER = '- Name each handler after its resource and its action.\n';

const hasExample = ({ blocks, codeSpans, sent }: Document) =>
  blocks.some(({ kind }) => kind === 'code') || codeSpans.length > MOST_CODE_SPANS || EXAMPLE_CUE.test(sent.text);

export default defineRule({
  id: 'missing-example',
  group: 'advice',
  severity: 'info',
  summary: 'A long rule has no example',
  explanation: `One example settles what a page of description leaves open.

A rule is reported when it sends more than 30 lines that are not blank, gives at least ${FEWEST_INSTRUCTIONS} instructions (as
\`instruction-count\` counts them), and shows nothing: no code block, at most ${MOST_CODE_SPANS} code spans, and none of "example",
"e.g.", "for instance", "such as", "Good:", "Bad:", ✅ and ❌. Only English is read.`,
  options: { maxLines: { default: 30, description: 'The most lines of text that a rule may have without an example' } },
  examples: {
    failing: { files: { '.claude/rules/api.md': { repeat: ORDER, times: 45 } } },
    passing: {
      files: { '.claude/rules/api.md': 'Name each handler after its resource and its action, e.g. `usersCreate`.\n' },
    },
  },
  check: ({ memory, option, prose }) =>
    memory.authored
      .filter(({ kind }) => kind === 'rule')
      .flatMap((file) => {
        const lines = file.sent.lines.filter((line) => line.trim()).length;
        if (lines <= option('maxLines', file) || hasExample(file.document)) return [];
        const instructions = prose.sentences(file).filter(({ isInstruction }) => isInstruction);
        if (instructions.length < FEWEST_INSTRUCTIONS) return [];
        return {
          file,
          span: instructions[0],
          value: '',
          message: 'Claude has to guess what following this rule looks like',
          cause: `it gives ${count(instructions.length, 'instruction')} in ${count(lines, 'line')}, and no example`,
          remedy: 'add a short example of the right form, or name a file that shows it',
        };
      }),
});
