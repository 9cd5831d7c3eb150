import { type Document, defineRule, type Sentence } from '../src/rule-api/index.ts';
import { spanHolding } from '../src/util/spans.ts';

const MOST_WORDS = 8;
const NEIGHBOURS = 2;
const BAN =
  /^(?:(?:never|do not|don't|must not|must never|should not|should never) use|avoid using|avoid(?= \0)) (.+)/i;
/** A second clause or a comparison, either of which may hold the alternative. */
const GOES_ON = /[;:—–→(]| - |, (?!\0|or )|\b(?:instead|rather|use|prefer|but|unless|except|without|when|if|only)\b/i;
const REFERS_BACK = /^(?:it|this|that|them|these|those)\b/i;
const OFFER = /\b(?:use|prefer|instead)\b/i;

const bannedBy = ({ clauses }: Sentence) => clauses.map((clause) => BAN.exec(clause)?.[1]).find(Boolean);

const keywordsOf = (text: string) => text.toLowerCase().match(/[a-z]{4,}/g) ?? [];

function hasAlternative({ blocks, source }: Document, all: Sentence[], index: number): boolean {
  const ban = all[index] as Sentence;
  const keywords = keywordsOf(ban.text).filter((word) => !/^(?:never|avoid|using|must|should)$/.test(word));
  const offers = all
    .slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1)
    .filter((other) => other.headings === ban.headings && !bannedBy(other));
  const gap = source.text.slice(ban.block.end, ban.block.end + 100).search(/\S/);
  return (
    spanHolding(blocks, ban.block.end + gap)?.kind === 'code' ||
    offers.some(
      (other) =>
        other.block === ban.block ||
        (ban.block.kind === 'item' && other.block.kind === 'item' && other.block.listDepth !== ban.block.listDepth) ||
        OFFER.test(other.words) ||
        keywordsOf(other.text).some((word) => keywords.includes(word)),
    )
  );
}

export default defineRule({
  id: 'negative-only',
  group: 'advice',
  severity: 'info',
  summary: 'A prohibition names no alternative',
  explanation: `Told only what not to use, Claude picks the replacement itself, or falls back on what was forbidden.

"Never use X", "do not use X" and "avoid using X" are reported when X has at most ${MOST_WORDS} words and no further clause. They are
left alone when an alternative may be near: the paragraph or item says anything else, a code block or a nested list goes
with it, or one of the ${NEIGHBOURS} sentences on each side shares a word with it or says "use", "prefer" or "instead".
Other prohibitions, such as "never commit secrets", need no alternative. Only English is read.`,
  examples: {
    failing: { files: { 'CLAUDE.md': '- Never use `any`.\n' } },
    passing: { files: { 'CLAUDE.md': '- Never use `any`. Take `unknown` and narrow it.\n' } },
  },
  check: ({ memory, prose }) =>
    memory.authored.flatMap((file) =>
      prose.sentences(file).flatMap((sentence, index, all) => {
        const banned = bannedBy(sentence);
        if (!banned || banned.split(' ').length > MOST_WORDS || GOES_ON.test(banned) || REFERS_BACK.test(banned))
          return [];
        if (hasAlternative(file.document, all, index)) return [];
        return {
          file,
          span: sentence,
          message: 'Claude is told what not to use, and has to guess what to use',
          cause: 'neither this sentence nor those around it name an alternative',
          remedy: 'add what to use instead',
        };
      }),
    ),
});
