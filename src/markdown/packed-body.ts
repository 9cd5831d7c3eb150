// The blocks and mentions of a text as positions in it, which the cache may hold where it may not hold the text.
import type { Packing } from '../cache/fact-cache.ts';
import { escapeRegExp } from '../util/words.ts';
import type { Block } from './blocks.ts';
import type { Mention } from './mentions.ts';

interface Body {
  blocks: Block[];
  mentions: Mention[];
}

/** A string as the start and end of its copy in the text, or else as the indent, start and end of each line. */
type Copy = number[];
type PackedBlock = [
  kind: number,
  start: number,
  end: number,
  level: number,
  listDepth: number,
  isTopLevel: number,
  text: Copy,
  language?: Copy,
];
type PackedMention = [block: number, start: number, end: number, word: Copy];

const KINDS: readonly Block['kind'][] = ['heading', 'paragraph', 'item', 'code', 'html', 'definition'];

/** `within` is the part of the text from `offset` on. A position is NaN where the lexer rewrote more than an indent. */
function copyOf(wanted: string, within: string, offset: number): Copy {
  const whole = within.indexOf(wanted);
  if (whole >= 0) return [offset + whole, offset + whole + wanted.length];
  let cursor = 0;
  return wanted.split('\n').flatMap((line) => {
    const rest = line.replace(/^ +/, '');
    const at = Number.isNaN(cursor) ? -1 : within.indexOf(rest, cursor);
    cursor = at < 0 ? Number.NaN : at + rest.length;
    return [line.length - rest.length, offset + at, offset + cursor];
  });
}

function stringOf(copy: Copy, text: string): string {
  if (copy.length === 2) return text.slice(copy[0], copy[1]);
  const lines: string[] = [];
  for (let at = 0; at < copy.length; at += 3)
    lines.push(' '.repeat(copy[at] as number) + text.slice(copy[at + 1], copy[at + 2]));
  return lines.join('\n');
}

/** A block's span leaves out the spaces and the line break that its text may end in. */
const SLACK = 200;

function pack(text: string, { blocks, mentions }: Body): [PackedBlock[], PackedMention[]] | undefined {
  let isComplete = true;
  const copyIn = (wanted: string, { start, end }: Block) => {
    const copy = copyOf(wanted, text.slice(start, end + SLACK), start);
    isComplete &&= !Number.isNaN(copy[copy.length - 1]);
    return copy;
  };
  const packedBlocks = blocks.map((block): PackedBlock => {
    const { kind, start, end, level, listDepth, isTopLevel, language } = block;
    const packed: PackedBlock = [
      KINDS.indexOf(kind),
      start,
      end,
      level,
      listDepth,
      Number(isTopLevel),
      copyIn(block.text, block),
    ];
    // A language is in lower case, however it is written.
    if (language)
      packed[7] = copyIn(new RegExp(escapeRegExp(language), 'i').exec(text.slice(start, end))?.[0] ?? language, block);
    return packed;
  });
  const places = new Map(mentions.length > 0 ? blocks.map((block, at) => [block, at]) : []);
  const packedMentions = mentions.map(
    ({ block, start, end, word }): PackedMention => [places.get(block) ?? 0, start, end, copyIn(word, block)],
  );
  return isComplete ? [packedBlocks, packedMentions] : undefined;
}

function unpack(text: string, [packedBlocks, packedMentions]: [PackedBlock[], PackedMention[]]): Body {
  const blocks = packedBlocks.map(
    (packed): Block => ({
      kind: KINDS[packed[0]] as Block['kind'],
      start: packed[1],
      end: packed[2],
      text: stringOf(packed[6], text),
      level: packed[3],
      listDepth: packed[4],
      isTopLevel: packed[5] === 1,
      language: packed[7] ? stringOf(packed[7], text).toLowerCase() : '',
    }),
  );
  const mentions = packedMentions.map(([block, start, end, word]) => ({
    start,
    end,
    word: stringOf(word, text),
    block: blocks[block] as Block,
  }));
  return { blocks, mentions };
}

export const bodyPacking = (text: string): Packing<Body, [PackedBlock[], PackedMention[]]> => ({
  pack: (body) => pack(text, body),
  unpack: (packed) => unpack(text, packed),
});
