// Finds the places inside files that a text points to: `guide.md#releasing`, `#releasing`, `a.ts:75` and `a.ts#L70-L75`.

import { isProse } from '../../markdown/blocks.ts';
import type { Document } from '../../markdown/document.ts';
import { blankOut, codeSpans, commentSpans } from '../../markdown/inline.ts';
import { decodeAddress } from '../../util/addresses.ts';
import { type Span, spanAt, spanHolding } from '../../util/spans.ts';

export interface Location {
  /** The path and what follows it. */
  span: Span;
  /** Empty for a heading of the same file. */
  path: string;
  isLink: boolean;
  /** The highest line number that it names, or the anchor without its `#`. */
  place: number | string;
}

const MAY_HOLD_LOCATION = /\w:L?\d|[\w(]#|\]: *#/;
const PATH = String.raw`[\w.@/%+[\]\u00c0-\u1fff\u3040-\ud7a3-]`;
const LINES = String.raw`(?::L?|(?:\?plain=1)?#L)(\d{1,7}(?:C\d+)?(?:[-–~,]L?\d{1,7}(?:C\d+)?){0,20})(?![\w%]|\.\d)`;
const ANCHOR = String.raw`#([\w%.:\u0080-\u1fff\u200d\u3040-\ufe0f-]{0,200}[\w%\u00c0-\u1fff\u3040-\ufe0f-])`;
const LOCATION = new RegExp(String.raw`(?<!${PATH}|[:~$*}>\\#])(${PATH}{0,300})(?:${LINES}|${ANCHOR})`, 'g');

function locationsIn(written: string, offset: number): Location[] {
  const code = codeSpans(written);
  const text = blankOut(written, commentSpans(blankOut(written, code)));
  return [...text.matchAll(LOCATION)].flatMap(({ 0: whole, 1: path = '', 2: lines, 3: anchor = '', index }) => {
    const isAddress = /\]\(<?$|^\[[^\]]+\]: *$/.test(text.slice(Math.max(0, index - 100), index));
    const isInCode = spanHolding(code, index) !== undefined;
    // A link in a code span shows the syntax, and the label of a link repeats its address.
    if ((isAddress && isInCode) || /^`?\]\(/.test(text.slice(index + whole.length, index + whole.length + 3)))
      return [];
    const isWanted = lines
      ? /\.[A-Za-z]\w*$|\/[A-Za-z]|file$/.test(path)
      : path
        ? /\.(?:mdx?|markdown)$/i.test(path)
        : isAddress;
    if (!isWanted) return [];
    const numbers = lines?.replace(/C\d+/g, '').match(/\d+/g)?.map(Number);
    return {
      span: spanAt(offset + index, whole),
      path: decodeAddress(path),
      isLink: isAddress,
      place: numbers ? Math.max(...numbers) : decodeAddress(anchor),
    };
  });
}

/** Fences are left out: their line numbers are those of sample output. */
export const extractLocations = ({ blocks, source }: Document): Location[] =>
  blocks.flatMap((block) => {
    const text = isProse(block) || block.kind === 'definition' ? source.slice(block) : '';
    return MAY_HOLD_LOCATION.test(text) ? locationsIn(text, block.start) : [];
  });
