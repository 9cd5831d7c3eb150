import { decodeAddress } from '../util/addresses.ts';
import { type Span, spanAt } from '../util/spans.ts';
import type { ParsedText } from './blocks.ts';
import { isProse } from './blocks.ts';
import { withoutCodeAndComments } from './inline.ts';

/** A link or image whose address is a path. The span covers that path as written, without a fragment. */
export interface Link extends Span {
  path: string;
}

const INLINE_LINK =
  /(?<!\\)\]\([ \t]*(?:<([^<>\n]{1,500})>|((?:[^\s()]|\([^\s()]{0,100}\)){1,500}))(?:[ \t]+["'][^\n]{0,300}?["'])?[ \t]*\)/g;
const DEFINITION = /^\[[^\]^]+\]:\s*(?:<([^<>\n]+)>|(\S+))/g;

export function linksOf({ source, blocks }: ParsedText): Link[] {
  return blocks.flatMap((block) => {
    if (block.kind !== 'definition' && !(isProse(block) && block.text.includes(']('))) return [];
    const text = withoutCodeAndComments(source.slice(block));
    return [...text.matchAll(block.kind === 'definition' ? DEFINITION : INLINE_LINK)].flatMap((match) => {
      const address = match[1] ?? match[2] ?? '';
      const path = address.replace(/[#?].*/, '');
      if (!path || /^(?:[a-z][\w+.-]*:(?!\d+(-\d+)?$)|\/\/)/i.test(address)) return [];
      const start =
        block.start + match.index + match[0].indexOf(address, block.kind === 'definition' ? match[0].indexOf(']:') : 2);
      return [{ ...spanAt(start, path), path: decodeAddress(path.replace(/\\(?=[^\w\s])|\\(?=_)/g, '')) }];
    });
  });
}
