// Sentences that tell Claude to always or never do something.

import type { Document } from '../markdown/document.ts';
import { blankOut, codeSpans } from '../markdown/inline.ts';
import { leadIns } from '../markdown/lead-ins.ts';
import { remember } from '../util/collections.ts';
import { type Span, spanAt } from '../util/spans.ts';
import { withSingleSpaces } from '../util/words.ts';

export interface Order extends Span {
  isPositive: boolean;
  /** The verb and all that follows it, normalised: "use default exports". Code keeps its backticks. */
  action: string;
  /** The heading or introduction above it limits it ("When testing") or turns it round ("Don'ts"). */
  readonly isQualified: boolean;
}

const SENTENCE = /(?:[^\n.!;。；]|[.!;](?=\S))+/g;
const OPENER = String.raw`[\s*_]{0,8}(?:(?:important|note|rule|critical|please|you|we)\b[:*_ ]*){0,3}(?:always|never|must|should|do not|don.t|avoid|use|prefer)[\s*_]|使|사용`;
const OPENS_ORDER = new RegExp(`^${OPENER}`, 'i');
const MAY_ORDER = new RegExp(`(?:^|[.!;。；])${OPENER}`, 'i');
const LEAD = /^(?:(?:important|note|rule|critical|please|you|we)\b:? ?)+/;

/** Each form gives the thing that is ordered, and the thing that is forbidden. */
const FORMS: [RegExp, (first: string, second: string) => [positive?: string, negative?: string]][] = [
  [/^(?:never|do not|don't|must not|must never|should not|should never) (.+)$/, (action) => [undefined, action]],
  [/^avoid (?:using )?(.+)$/, (thing) => [undefined, `use ${thing}`]],
  [
    /^(?:always )?(?:use|prefer) (.+?),? (?:instead of|rather than|over|not|never) (.+)$/,
    (thing, other) => [`use ${thing}`, `use ${other}`],
  ],
  [/^(?:always |must (?:always )?|should always )(.+)$/, (action) => [action.replace(/^prefer /, 'use ')]],
  [/^(?:use|prefer) (.+)$/, (thing) => [`use ${thing}`]],
  [
    /^(?:絶対に|決して)?(.+?) ?[をは](?:絶対に)?(?:使わない|使用しない|使ってはいけない|使用禁止)(?:こと|でください)?$/,
    (thing) => [undefined, `use ${thing}`],
  ],
  [
    /^(?:必ず|常に)?(.+?) ?を(?:必ず|常に)?(?:使う|使用する|使ってください|使用してください)(?:こと)?$/,
    (thing) => [`use ${thing}`],
  ],
  [/^(?:禁止|不要|不得|切勿|绝不|永远不要)使用 ?(.+)$/, (thing) => [undefined, `use ${thing}`]],
  [/^(?:必须|始终|总是|一律|请)使用 ?(.+)$/, (thing) => [`use ${thing}`]],
  [
    /^(?:절대 )?(.+?) ?[을를은는] (?:절대 )?사용하지 (?:마세요|않는다|않습니다|말 것)$/,
    (thing) => [undefined, `use ${thing}`],
  ],
  [/^(?:항상 |반드시 )?(.+?) ?[을를] (?:항상 |반드시 )?사용(?:하세요|한다|합니다|할 것)$/, (thing) => [`use ${thing}`]],
];

const NEGATIVE_LEAD =
  /\b(?:don'?ts?|do not|never|avoid|anti-?patterns?|forbidden|prohibited|bad|wrong|mistakes?|not to)\b|禁止|금지|❌/i;
const CONDITIONAL_LEAD = /\b(?:when|if|for|in|unless|only|except\w*|during|while)\b/i;

const toOrder = (document: Document, span: Span, action: string, isPositive: boolean): Order => ({
  ...span,
  action,
  isPositive,
  get isQualified() {
    const { heading, intro } = leadIns(document, span.start);
    const lead = `${heading?.text ?? ''} ${intro?.text.endsWith(':') || intro?.text.endsWith('*') ? intro.text : ''}`;
    return CONDITIONAL_LEAD.test(lead) || (isPositive && NEGATIVE_LEAD.test(lead));
  },
});

const known = new WeakMap<Document, Order[]>();

export function ordersOf(document: Document): Order[] {
  return remember(known, document, () =>
    document.blocks
      .filter(
        (block) =>
          (block.kind === 'item' || block.kind === 'paragraph') &&
          !block.text.startsWith('|') &&
          MAY_ORDER.test(block.text),
      )
      .flatMap((block) => {
        const written = document.source.slice(block).replaceAll('\n', ' ');
        return [...blankOut(written, codeSpans(written), 'x').matchAll(SENTENCE)].flatMap(({ 0: masked, index }) => {
          if (masked.length > 160 || !OPENS_ORDER.test(masked)) return [];
          const sentence = written.slice(index, index + masked.length);
          const unmarked = sentence.replace(/`[^`]*`|[^`]+/g, (part) =>
            part.startsWith('`') ? part : part.replace(/[*_]/g, '').replace(/’/g, "'").toLowerCase(),
          );
          const plain = withSingleSpaces(unmarked).trim().replace(LEAD, '');
          const form = FORMS.find(([pattern]) => pattern.test(plain));
          if (!form) return [];
          const [, first = '', second = ''] = form[0].exec(plain) ?? [];
          const span = spanAt(block.start + index + sentence.length - sentence.trimStart().length, sentence.trim());
          return form[1](first.trim(), second.trim()).flatMap((action, side) =>
            action ? [toOrder(document, span, action, side === 0)] : [],
          );
        });
      }),
  );
}
