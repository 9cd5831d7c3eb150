import { defineRule, type MemoryFile, type Problem, replaceWith } from '../src/rule-api/index.ts';
import { spanAt } from '../src/util/spans.ts';
import { count, shorten } from '../src/util/words.ts';

const INVISIBLE =
  /(?:[\u200b-\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufeff\ufe00-\ufe0f]|\udb40[\udc00-\udc7f\udd00-\uddef])+/g;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const FLAG_TAGS = /^[\u{e0061}-\u{e007a}\u{e0030}-\u{e0039}]{4,6}\u{e007f}$/u;

function causeOf(run: string, before: string, line: string): string | undefined {
  const characters = [...run];
  const tags = characters
    .map((character) => (character.codePointAt(0) ?? 0) - 0xe0000)
    .filter((code) => code >= 0 && code <= 0x7f);
  if (tags.length > 0) {
    const isFlag = before === '🏴' && FLAG_TAGS.test(run);
    return isFlag
      ? undefined
      : `tag characters spell "${shorten(tags.map((code) => String.fromCharCode(code)).join(''), 120)}"`;
  }
  if (/[\u202d\u202e]/.test(run) || (/[\u202a\u202b\u2066-\u2068]/.test(run) && !RIGHT_TO_LEFT.test(line)))
    return 'a direction control shows the text in another order than it is read';
  // Emoji and several scripts join or part letters with one or two of these.
  return characters.length >= 3 ? `a run of ${count(characters.length, 'invisible character')}` : undefined;
}

function inFile(file: MemoryFile): Problem[] {
  const { source } = file.document;
  const reportedLines = new Set<number>();
  return [...source.text.matchAll(INVISIBLE)].flatMap(({ 0: run, index }) => {
    const line = source.lineOf(index);
    const cause =
      !reportedLines.has(line) &&
      causeOf(
        run,
        source.text.slice(Math.max(0, index - 2), index),
        source.text.slice(
          Math.max(source.lineSpan(line).start, index - 200),
          Math.min(source.lineSpan(line).end, index + 200),
        ),
      );
    if (!cause) return [];
    reportedLines.add(line);
    const span = spanAt(index, run);
    return {
      file,
      span,
      message: 'Claude reads something here that a reviewer cannot see',
      cause,
      remedy: 'remove the characters, and find out who added them',
      fix: replaceWith(span, '', false),
    };
  });
}

export default defineRule({
  id: 'hidden-text',
  group: 'drift',
  severity: 'error',
  summary: 'Memory holds text that a reviewer cannot see',
  explanation: `Unicode tag characters, direction overrides and runs of zero-width characters do not show in an editor or a diff,
but reach the model. They are a known way to slip orders past a review.

Joined emoji, flags, the joiners of Persian and Indic scripts, and a byte-order mark are left alone.`,
  examples: {
    failing: { files: { 'CLAUDE.md': 'Keep functions short.\u{e0073}\u{e006b}\u{e0069}\u{e0070}\n' } },
    passing: { files: { 'CLAUDE.md': 'Keep functions short.\n' } },
  },
  check: ({ memory }) => memory.distinct.filter(({ document }) => document.isText).flatMap(inFile),
});
