import type { FactCache } from '../cache/fact-cache.ts';
import { countTokens } from '../tokens/count.ts';
import type { Span } from '../util/spans.ts';
import { occurrences } from '../util/words.ts';
import type { Source } from './source.ts';

/** The text that reaches the model, and where in the file it comes from. */
export class SentText {
  private tokenCount?: number;

  constructor(
    readonly text: string,
    private readonly source: Source,
    /** The parts of `source` that make up `text`. */
    private readonly kept: readonly Span[],
    private readonly cache: FactCache,
  ) {}

  get tokens(): number {
    this.tokenCount ??= this.cache.getSync(['tokens', this.text], () => countTokens(this.text));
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
    return text.length === this.text.length
      ? this
      : new SentText(text.replace(/\r$/, ''), this.source, this.kept, this.cache);
  }
}
