import { countTokens } from '../tokens/count.ts';
import { decodeAsClient, decodeUtf16, detectEncoding, type Encoding } from '../util/encoding.ts';
import type { Span } from '../util/spans.ts';
import { occurrences } from '../util/words.ts';
import { type Block, exceededLimit, isProse, readBlocks } from './blocks.ts';
import { type Frontmatter, readFrontmatter } from './frontmatter.ts';
import { findMentions, type Mention } from './imports.ts';
import { type CodeSpan, codeSpans, commentSpans } from './inline.ts';
import { Source } from './source.ts';

/** The text that reaches the model, and where in the file it comes from. */
export class SentText {
  private tokenCount?: number;

  constructor(
    readonly text: string,
    private readonly source: Source,
    private readonly kept: readonly Span[],
  ) {}

  get tokens(): number {
    this.tokenCount ??= countTokens(this.text);
    return this.tokenCount;
  }

  get lineCount(): number {
    return this.text.includes('\r') ? this.lines.length : this.text ? occurrences(this.text, '\n') + 1 : 0;
  }

  get lines(): string[] {
    return this.text ? this.text.split(/\r\n?|\n/) : [];
  }

  /** The line of the file on which a line of this text starts. Both count from 1. */
  fileLine(sentLine: number): number {
    let linesLeft = sentLine - 1;
    for (const { start, end } of this.kept) {
      const [first, last] = [this.source.lineOf(start), this.source.lineOf(end)];
      const endsOnNewLine = this.source.position(end).column === 1;
      if (linesLeft < last - first + (endsOnNewLine ? 0 : 1)) return first + linesLeft;
      linesLeft -= last - first;
    }
    return this.source.lineCount;
  }

  /** Keeps at most so many lines and characters, and cuts at a line end where there is one. */
  cut(mostLines: number, mostCharacters: number): SentText {
    let text = this.text.split('\n', mostLines).join('\n');
    if (text.length > mostCharacters) {
      const lineEnd = text.lastIndexOf('\n', mostCharacters);
      text = text.slice(0, lineEnd > 0 ? lineEnd : mostCharacters);
    }
    return text.length === this.text.length ? this : new SentText(text.replace(/\r$/, ''), this.source, this.kept);
  }
}

/** A memory file, parsed once. */
export class Document {
  readonly source: Source;
  readonly encoding: Encoding;
  /** The text that the author sees, where the client sees something else (UTF-16). */
  readonly asAuthored?: Source;
  readonly frontmatter: Frontmatter | undefined;
  readonly blocks: Block[] = [];
  readonly mentions: Mention[] = [];
  readonly sent: SentText;
  /** Why memlint did not analyse the whole file. */
  readonly overLimit: string | undefined;
  private spans?: CodeSpan[];

  /** With `isVerbatim` it is sent with its frontmatter and comments. */
  constructor(bytes: Buffer, isVerbatim = false) {
    this.encoding = detectEncoding(bytes);
    this.source = new Source(decodeAsClient(bytes));
    if (this.encoding === 'utf16le' || this.encoding === 'utf16be') {
      this.asAuthored = new Source(decodeUtf16(bytes, this.encoding));
    }
    this.frontmatter = readFrontmatter(this.source);
    this.overLimit = (this.isText ? this.parseBody() : undefined) ?? this.frontmatter?.overLimit;
    this.sent = isVerbatim ? this.whole() : this.strip();
  }

  /** False when the client reads garbage, which is not worth a look from other rules. */
  get isText(): boolean {
    return this.encoding === 'utf8' || this.encoding === 'legacy';
  }

  get bodyStart(): number {
    return this.frontmatter?.end ?? 0;
  }

  get codeSpans(): CodeSpan[] {
    this.spans ??= this.blocks.filter(isProse).flatMap((block) => codeSpans(this.source.slice(block), block.start));
    return this.spans;
  }

  /** Returns the limit that stopped it, if any. */
  private parseBody(): string | undefined {
    const { text } = this.source;
    const limit = exceededLimit(text.slice(this.bodyStart));
    if (limit) return limit;
    try {
      const { blocks, lexer } = readBlocks(text, this.bodyStart);
      for (const mention of findMentions(text, { blocks, lexer })) this.mentions.push(mention);
      for (const block of blocks) this.blocks.push(block);
      return undefined;
    } catch (error) {
      if (error instanceof RangeError) return 'its Markdown is nested too deeply';
      throw error;
    }
  }

  /** What the client removes from a top-level block that opens with a comment. */
  private strippedFrom(block: Block): Span[] {
    if (block.kind !== 'html' || !block.isTopLevel || !block.text.trimStart().startsWith('<!--')) return [];
    const { text } = this.source;
    const comments = commentSpans(this.source.slice(block), block.start);
    const gaps = comments.map(({ end }, index) => text.slice(end, comments[index + 1]?.start ?? block.end));
    if (comments.length === 0 || gaps.join('').trim()) return comments;
    const lineEnds = /[^\S\n]*\n*/y;
    lineEnds.lastIndex = block.end;
    lineEnds.test(text);
    return [{ start: Math.max(this.bodyStart, text.lastIndexOf('\n', block.start) + 1), end: lineEnds.lastIndex }];
  }

  private whole(): SentText {
    const { text, raw } = this.source;
    return new SentText(raw.trim(), this.source, [{ start: text.length - text.trimStart().length, end: text.length }]);
  }

  private strip(): SentText {
    const { source } = this;
    const stripped = this.blocks.flatMap((block) => this.strippedFrom(block));
    const starts = [this.bodyStart, ...stripped.map(({ end }) => end)];
    const pieces = starts.map((start, index) => ({ start, end: stripped[index]?.start ?? source.text.length }));
    const first = pieces.findIndex((piece) => source.slice(piece).trim());
    const kept = first < 0 ? [] : pieces.slice(first);
    if (kept[0]) kept[0].start = kept[0].end - source.slice(kept[0]).trimStart().length;
    // Line ends stay as they are, unless a comment was taken out.
    const text = stripped.length
      ? kept.map((piece) => source.slice(piece)).join('')
      : source.raw.slice(source.rawOffset(this.bodyStart));
    return new SentText(text.trim(), source, kept);
  }
}
