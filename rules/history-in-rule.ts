import { defineRule, type Sentence } from '../src/rule-api/index.ts';
import { groupBy, uniqueBy } from '../src/util/collections.ts';

const DATE =
  /(?<![\w/.-])20\d\d-[01]\d(?:-[0-3]\d)?(?![\w/-])|\b(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.? (?:\d\d?,? )?20\d\d\b|\b[Ii]n 20[12]\d(?=,? we\b)/;
const EVENT =
  /\b(?:was|were|had|added|removed|deleted|fixed|changed|moved|migrated|switched|renamed|replaced|introduced|decided|adopted|rejected|dropped|retired|reverted|upgraded|shipped|merged|landed|happened|caused|failed|broke|lost|took|hit|went|rewrote|refactored|incident|outage)\b/i;
const LOG_HEADING =
  /^[^\p{L}]*(?:change ?log|(?:(?:version|revision|change|release) )?history|(?:recent|latest) (?:changes|updates)|what's new)$/iu;
const LOG_ENTRY = /^\W*(?:v?\d+\.\d+|\d{3}-|(?:added|removed|fixed|changed|updated|migrated|switched)\b)/i;

const logHeadingOf = ({ headings }: Sentence) => headings.find(({ title }) => LOG_HEADING.test(title));

const DATED_ENTRY = /^\W*20\d\d-[01]\d-[0-3]\d\W*[:—–-] /;

const isStory = (sentence: Sentence) =>
  DATED_ENTRY.test(sentence.words) ||
  (DATE.test(sentence.words) && EVENT.test(sentence.words) && !sentence.isInstruction);

export default defineRule({
  id: 'history-in-rule',
  group: 'advice',
  severity: 'info',
  summary: 'Memory tells a dated story or keeps a changelog',
  explanation: `Claude needs to know what holds now. How it came about costs context, and names the old way beside the new.

A paragraph or item is reported when one of its sentences opens like a log entry ("2024-03-12: …"), or has a date and a
word for a past event, such as "was", "fixed" or "migrated", and is no instruction. A year alone is a date only in "in
2024 we". A section called "Changelog", "History" or "Recent changes" is reported once, if an entry in it has a date, or
opens with a version or a word such as "added". Auto memory, tables and comments are left alone. Only English is read.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'On 2024-03-12 we migrated from Jest to Vitest.\n' } },
    passing: { files: { 'CLAUDE.md': 'The tests run with Vitest.\n' } },
  },
  check: ({ memory, prose }) =>
    memory.authored.flatMap((file) =>
      [...groupBy(prose.sentences(file), logHeadingOf)].flatMap(([heading, sentences]) => {
        if (!heading) {
          return uniqueBy(sentences.filter(isStory), ({ block }) => block).map((span) => ({
            file,
            span: { start: span.start, end: span.end },
            message: 'Claude is sent the story of a past event',
            cause: `it tells what happened at a date (${DATE.exec(span.words)?.[0]})`,
            remedy: 'state what holds now and why, and leave the story to git or to an HTML comment, which is not sent',
          }));
        }
        if (!sentences.some(({ words }) => DATE.test(words) || LOG_ENTRY.test(words))) return [];
        return {
          file,
          span: heading,
          message: 'Claude is sent a changelog',
          cause: `"${heading.title}" lists past changes`,
          remedy: 'move the section to a file that does not load, such as CHANGELOG.md',
        };
      }),
    ),
});
