import { bisect } from '../util/collections.ts';
import type { Span } from '../util/spans.ts';

interface Position {
  line: number;
  column: number;
}

/** A file's text without a BOM and with `\n` line ends. Its lines and columns are those of the file on disk. */
export class Source {
  readonly text: string;
  private starts?: number[];

  constructor(
    /** The text with its own line ends. */
    readonly raw: string,
  ) {
    this.text = raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw;
  }

  private get lineStarts(): number[] {
    this.starts ??= startsOfLines(this.text, /\n/g);
    return this.starts;
  }

  get lineCount(): number {
    return this.lineStarts.length - (this.text === '' || this.text.endsWith('\n') ? 1 : 0);
  }

  position(offset: number): Position {
    const starts = this.lineStarts;
    const line = bisect(starts.length, (index) => (starts[index] as number) > offset);
    return { line, column: offset - (starts[line - 1] ?? 0) + 1 };
  }

  lineOf(offset: number): number {
    return this.position(offset).line;
  }

  /** Without the line end. */
  lineSpan(line: number): Span {
    const starts = this.lineStarts;
    return { start: starts[line - 1] ?? this.text.length, end: (starts[line] ?? this.text.length + 1) - 1 };
  }

  line(line: number): string {
    return this.slice(this.lineSpan(line));
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The same place in `raw`. */
  rawOffset(offset: number): number {
    if (this.raw.length === this.text.length) return offset;
    const { line, column } = this.position(offset);
    return (startsOfLines(this.raw, /\r\n?|\n/g)[line - 1] ?? 0) + column - 1;
  }
}

function startsOfLines(text: string, lineEnd: RegExp): number[] {
  const starts = [0];
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  return starts;
}
