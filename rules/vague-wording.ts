import { defineRule, type Sentence } from '../src/rule-api/index.ts';
import { once } from '../src/util/collections.ts';

const MOST_WORDS = 12;

const vagueOrder = once(() => {
  const quality =
    '(?:clean|good|great|readable|maintainable|elegant|robust|efficient|(?:high[- ])?quality|simple|clear|tidy|nice|well[- ](?:structured|organi[sz]ed|written|tested|documented))';
  const qualities = `${quality}(?:(?:,| and|, and) [\\w-]+){0,3}`;
  const forms = [
    `(?:write|produce|prefer|ensure|maintain) ${qualities} (?:code|tests|software|solutions)`,
    `(?:keep|make|make sure|ensure) (?:the |your |all )?(?:code|codebase|things|it)(?: is)? ${qualities}`,
    `(?:the )?code (?:should|must) be ${qualities}`,
    '(?:follow|use|apply|adhere to) (?:[\\w-]+ ){0,2}(?:best|good) practices',
    '(?:use|apply) (?:common sense|(?:good|your|your best) judge?ment)',
    'be (?:careful|thorough|smart|sensible|consistent)|do (?:the right thing|your best)',
    '(?:handle|format|test|document|structure|organi[sz]e|name|validate|use|log) (?:[\\w-]+ ){1,4}(?:properly|appropriately|correctly|nicely|well|thoroughly|gracefully)',
    '(?:use|add|implement|ensure|include) (?:proper|appropriate|good|adequate|sensible|reasonable) (?:[\\w-]+ ){0,2}[\\w-]+',
    'keep (?:[\\w-]+ ){1,3}(?:reasonable|clean|tidy|manageable)(?: and \\w+)?',
    'use (?:[\\w-]+ ){1,3}(?:where|when|as) appropriate',
  ].join('|');
  return new RegExp(
    `^(?:(?:always|should|must|try to) )?(?:${forms})(?:,? and (?:${forms}))?(?: (?:at all times|always|everywhere|throughout|whe(?:n|re|never) possible))?[.!]?$`,
    'i',
  );
});

/** A detail that follows in the same item, or in a list below it, may be what makes the order checkable. */
const isSpelledOut = ({ block }: Sentence, next: Sentence | undefined) =>
  block.kind === 'item' &&
  next !== undefined &&
  (next.block === block ? /[\0\d]/.test(next.words) : next.block.listDepth > block.listDepth);

export default defineRule({
  id: 'vague-wording',
  group: 'advice',
  severity: 'info',
  summary: 'An order cannot be checked',
  explanation: `"Write clean code" changes nothing, because Claude already believes that it does. An order works when a reader
could tell whether it was followed.

A sentence of up to ${MOST_WORDS} words is reported when all of it is one or two stock phrases: write clean (good, readable…)
code, keep it simple, keep X clean, follow best practices, use common sense, be careful, handle X properly, use proper X,
use X where appropriate. It is left alone when it holds code, when it stands among examples, and when its item goes on
with code, a number or a nested list. Only English is read.`,
  examples: {
    failing: { files: { 'CLAUDE.md': '- Write clean code.\n' } },
    passing: { files: { 'CLAUDE.md': '- Keep functions under 40 lines.\n' } },
  },
  check: ({ memory, prose }) =>
    memory.authored.flatMap((file) =>
      prose.sentences(file).flatMap((sentence, index, all) => {
        const { words } = sentence;
        if (words.split(' ').length > MOST_WORDS) return [];
        if (!sentence.clauses.some((clause) => vagueOrder().test(clause))) return [];
        if (isSpelledOut(sentence, all[index + 1]) || sentence.isIllustration) return [];
        return {
          file,
          span: sentence,
          message: 'nobody can tell whether this order was followed',
          cause: 'it asks for a quality, and names no way to reach or measure it',
          remedy: 'name the command, limit or pattern that you mean, or delete the sentence',
        };
      }),
    ),
});
