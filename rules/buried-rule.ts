import { defineRule, type Sentence } from '../src/rule-api/index.ts';
import { digits } from '../src/util/words.ts';

const LAST_QUARTER = 0.75;
const CRITICAL_HEADING = /^[^\p{L}]*(?:critical|non-negotiable|hard|golden) (?:rules?|constraints?|requirements?)\b/iu;
const MARKED_CRITICAL = /^[^\p{L}\d\0]*(?:(?:CRITICAL|IMPORTANT)(?![\w-])|(?:Critical|Important)[:!])/u;
/** "IMPORTANT for migrations:" is a warning about one subject, and belongs beside it. */
const OWN_SUBJECT = /^\W*\w+ (?:[—–(-]|for |when )[^:]{1,40}:/;
const NOTES = `- Invoices are in src/billing.
- Receipts are in src/mail.
- The ledger has one row for each invoice.
`;
const CRITICAL = '- CRITICAL: never edit a migration that has been released.\n';
const SHORT_FILES = { '.memlint.yaml': 'version: 1\nrules:\n  buried-rule: { minLines: 4 }\n' };

function isCritical({ words, headings }: Sentence): boolean {
  const heading = headings.at(-1);
  // In a subsection, NEVER stresses an order among those on that subject, so it need not be at the top.
  const isStressed = /^(?:NEVER|(?:You|YOU) MUST)\b/.test(words) && (heading?.level ?? 0) <= 2;
  return (
    isStressed ||
    (MARKED_CRITICAL.test(words) && !OWN_SUBJECT.test(words)) ||
    CRITICAL_HEADING.test(heading?.title ?? '')
  );
}

export default defineRule({
  id: 'buried-rule',
  group: 'advice',
  severity: 'info',
  summary: 'The critical orders of a long file are all in its last quarter',
  explanation: `What matters most belongs at the top of a file, where neither Claude nor a reviewer can pass over it.

A file that sends at least 80 lines is reported when its last quarter holds a critical order, and nothing before that is
marked as critical or stressed in capitals. A critical order is an instruction that opens with "CRITICAL" or
"IMPORTANT" and no subject of its own (unlike "IMPORTANT for migrations:"), that opens with "NEVER" or "YOU MUST" outside
a subsection, or that stands under a heading such as "Critical rules". Only English is read.`,
  options: { minLines: { default: 80, description: 'The fewest lines of a file in which an order can be buried' } },
  examples: {
    failing: { files: { 'CLAUDE.md': NOTES + CRITICAL, ...SHORT_FILES } },
    passing: { files: { 'CLAUDE.md': CRITICAL + NOTES, ...SHORT_FILES } },
  },
  check: ({ memory, option, prose }) =>
    memory.authored.flatMap((file) => {
      const { document, sent } = file;
      const lines = sent.lineCount;
      if (lines < option('minLines', file)) return [];
      const quarterLine = sent.fileLine(Math.floor(lines * LAST_QUARTER) + 1);
      const isLate = (sentence: Sentence) => document.source.lineOf(sentence.start) >= quarterLine;
      const sentences = prose.sentences(file);
      const first = sentences.find((sentence) => isCritical(sentence) && sentence.isInstruction);
      if (!first || sentences.some((sentence) => !isLate(sentence) && (isCritical(sentence) || sentence.isShouted)))
        return [];
      return {
        file,
        span: first,
        message: 'what this file calls critical comes last, where it is easily missed',
        cause: `the first critical order is on line ${digits(document.source.lineOf(first.start))} of ${digits(document.source.lineCount)}`,
        remedy: 'move the critical orders to the top of the file',
      };
    }),
});
