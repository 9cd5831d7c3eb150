import { digestOf } from '../cache/cache-folder.ts';
import { FactCache } from '../cache/fact-cache.ts';
import { decodeAsClient, decodeUtf16, detectEncoding, type Encoding } from '../util/encoding.ts';
import type { Span } from '../util/spans.ts';
import { type Block, exceededLimit, isProse, readBlocks } from './blocks.ts';
import { type MergeConflict, mergeConflictsOf } from './conflict-markers.ts';
import { type Field, fieldsIn, locateValues } from './fields.ts';
import { type Frontmatter, readFrontmatter } from './frontmatter.ts';
import { type CodeSpan, codeSpans, commentSpans, withoutCodeAndComments } from './inline.ts';
import { type Link, linksOf } from './links.ts';
import { findMentions, type Mention } from './mentions.ts';
import { type Section, sectionsOf } from './sections.ts';
import { SentText } from './sent-text.ts';
import { Source } from './source.ts';

/** A memory file, parsed once. */
export class Document {
  readonly source: Source;
  readonly encoding: Encoding;
  /** The text that the author sees, where the client sees something else (UTF-16). */
  readonly asAuthored?: Source;
  readonly frontmatter: Frontmatter | undefined;
  readonly blocks: Block[] = [];
  /** Each `@word` that the client may take for an import. */
  readonly mentions: Mention[] = [];
  readonly sent: SentText;
  /** Why memlint did not analyse the whole file. */
  readonly overLimit: string | undefined;
  private readonly known: {
    id?: string;
    codeSpans?: CodeSpan[];
    links?: Link[];
    sections?: Section[];
    allFields?: Field[];
  } = {};

  /** With `isVerbatim` it is sent with its frontmatter and comments. */
  constructor(
    bytes: Buffer,
    isVerbatim = false,
    private readonly cache = new FactCache(),
  ) {
    this.encoding = detectEncoding(bytes);
    this.source = new Source(decodeAsClient(bytes));
    if (this.encoding === 'utf16le' || this.encoding === 'utf16be') {
      this.asAuthored = new Source(decodeUtf16(bytes, this.encoding));
    }
    this.frontmatter = readFrontmatter(this.source);
    this.overLimit = (this.isText ? this.parseBody() : undefined) ?? this.frontmatter?.overLimit;
    this.sent = isVerbatim ? this.sentWhole() : this.sentWithoutComments();
  }

  /** False for binary data and UTF-16, which reach the model as garbage and are not parsed. */
  get isText(): boolean {
    return this.encoding === 'utf8' || this.encoding === 'legacy';
  }

  /** Stands for its text in the subject of a cached fact. */
  get id(): string {
    this.known.id ??= digestOf(this.source.raw);
    return this.known.id;
  }

  get bodyStart(): number {
    return this.frontmatter?.end ?? 0;
  }

  get codeSpans(): CodeSpan[] {
    this.known.codeSpans ??= this.blocks
      .filter(isProse)
      .flatMap((block) => codeSpans(this.source.slice(block), block.start));
    return this.known.codeSpans;
  }

  /** The links and images whose address is a path. */
  get links(): readonly Link[] {
    this.known.links ??= linksOf(this);
    return this.known.links;
  }

  /** The main sections. Under a title that spans the whole file, they are its subsections. */
  get sections(): readonly Section[] {
    this.known.sections ??= sectionsOf(this);
    return this.known.sections;
  }

  /** The keys of the frontmatter at any depth, even where its YAML is broken. */
  get allFields(): readonly Field[] {
    this.known.allFields ??= this.frontmatter ? fieldsIn(this.source, this.frontmatter.yaml) : [];
    return this.known.allFields;
  }

  /** The keys at the top level of the frontmatter. */
  get fields(): readonly Field[] {
    const { allFields } = this;
    return allFields.filter(({ indent }) => indent <= (allFields[0]?.indent ?? 0));
  }

  get mergeConflicts(): MergeConflict[] {
    return mergeConflictsOf(this);
  }

  /** Where a string stands in the value of a frontmatter field. */
  locateValue(field: Field, value: string): Span | undefined {
    return locateValues(this.source, field.value, [value])[0];
  }

  /** A block as it is written, with spaces in the place of its code spans and comments. */
  textOutsideCode(block: Block): string {
    return withoutCodeAndComments(this.source.slice(block));
  }

  /** Returns the limit that stopped it, if any. */
  private parseBody(): string | undefined {
    const { text } = this.source;
    const limit = exceededLimit(text.slice(this.bodyStart));
    if (limit) return limit;
    try {
      const structure = readBlocks(text, this.bodyStart);
      for (const mention of findMentions(text, structure)) this.mentions.push(mention);
      for (const block of structure.blocks) this.blocks.push(block);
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

  private sentWhole(): SentText {
    const { text, raw } = this.source;
    return new SentText(
      raw.trim(),
      this.source,
      [{ start: text.length - text.trimStart().length, end: text.length }],
      this.cache,
    );
  }

  private sentWithoutComments(): SentText {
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
    return new SentText(text.trim(), source, kept, this.cache);
  }
}
