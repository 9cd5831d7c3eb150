import type { Block } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import { type CodeSpan, codeSpans } from '../markdown/inline.ts';
import { leadIns } from '../markdown/lead-ins.ts';
import type { Span } from '../util/spans.ts';
import type { Heading } from './headings.ts';
import { clausesOf, isImperative, isInstruction } from './instructions.ts';
import { plainTextOf } from './plain-text.ts';

const SHOUTED = /(?<![\w-])(?:IMPORTANT|CRITICAL|MANDATORY|REQUIRED|FORBIDDEN|ALWAYS|NEVER|MUST|DO NOT|DON'T)(?![\w-])/;
const BAD_EXAMPLES =
  /\b(?:don'?ts?|do not|never|avoid|anti-?patterns?|forbidden|prohibited|bad|wrong|mistakes?|not to)\b|❌|\bexamples?:?$/im;

/** A sentence of a paragraph or list item. Its getters understand only English. */
export class Sentence implements Span {
  readonly start: number;
  readonly end: number;
  /** Without markup, and with `\0` for each code span and quotation, whose words are not the author's own. */
  readonly words: string;
  /** Without markup, but with the text of code spans and quotations. */
  readonly text: string;

  constructor(
    private readonly document: Document,
    readonly block: Block,
    /** The headings above it, outermost first. The sentences of one section share one array. */
    readonly headings: readonly Heading[],
    { start, end, words, text }: Span & { words: string; text: string },
  ) {
    this.start = start;
    this.end = end;
    this.words = words;
    this.text = text;
  }

  /** `words` from the first real word on, and again without a label such as "Tests:" if there is one. */
  get clauses(): string[] {
    return clausesOf(this.words);
  }

  get codeSpans(): CodeSpan[] {
    return codeSpans(this.document.source.slice(this), this.start);
  }

  /** The text that introduces its list, or nothing. */
  get intro(): string {
    return plainTextOf(leadIns(this.document, this.start).intro);
  }

  /** The nearest heading and `intro`, on a line each. */
  get leadIn(): string {
    return `${this.headings.at(-1)?.title ?? ''}\n${this.intro}`;
  }

  /** It opens with a verb such as "use", or with "always" or "never". */
  get isImperative(): boolean {
    return isImperative(this.words);
  }

  /** It is imperative, or holds a word such as "must". */
  get isInstruction(): boolean {
    return isInstruction(this.words);
  }

  /** It stands among examples, or in a list of what not to do. */
  get isIllustration(): boolean {
    return /^(?:❌|(?:bad|wrong|example)\b)/i.test(this.words) || BAD_EXAMPLES.test(this.leadIn);
  }

  /** It holds a word such as MUST or NEVER in capitals. */
  get isShouted(): boolean {
    return SHOUTED.test(this.words);
  }
}
