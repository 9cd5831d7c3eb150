// What an audit consulted, and so the one answer to "can this change matter?". The quick answer of --staged, the
// Claude Code hook and the editor all ask it here, the first two before the rest of memlint is loaded.
import { hashOfWord, mayHoldCode } from '../util/code-text.ts';
import { remember } from '../util/collections.ts';
import { isWithin } from '../util/paths.ts';
import { placesOf, type Quote, quotableText } from '../util/quotes.ts';

/** All that a result depends on, apart from the list of files. It is plain JSON. Its only text is the review's quotes. */
export interface Dependencies {
  /** The files whose content was read, by absolute path without links. */
  contents: string[];
  /** For each file in which a name was found, the words that its code must keep. */
  holders: Record<string, number[]>;
  /** The words that no code held. */
  missing: number[];
  /** For each file in which quotes were counted, how often each stood there. */
  quotes: Record<string, [quote: Quote, times: number][]>;
  /** The quotes that no code below a folder held, in the files with an ending. */
  absent: [quote: Quote, folder: string, ending: string][];
}

export interface FileEvent {
  /** Absolute, and without links. */
  path: string;
  /** False if the file came, went, or is no regular file. */
  isEdit: boolean;
  /** Its other content. Undefined if that cannot be read. */
  read(): Buffer | undefined;
}

/** An audit is quicker than taking a larger file apart here. */
export const LARGEST_WEIGHED = 1_000_000;
/** No word has this hash, so a file that must keep it cannot be edited unnoticed. */
const ANY_EDIT = -1;

/** What a run asked of the files, by absolute path without links. */
export class Consulted {
  /** The files whose content was read, other than in a search for names. */
  readonly contents = new Set<string>();
  /** The paths that were looked up, whether or not anything is there. */
  readonly paths = new Set<string>();
  /** The folders whose entries were listed. */
  readonly folders = new Set<string>();
  /** The names that were searched for in code. */
  readonly words = new Set<string>();
  private readonly holders = new Map<string, number[]>();
  private readonly missing = new Set<string>();
  private readonly quotes = new Map<string, Dependencies['quotes'][string]>();
  private readonly absent: Dependencies['absent'] = [];

  /** Without `word`, the finding rests on more of the file than one word. */
  noteHolder(path: string, word: string | undefined): void {
    remember(this.holders, path, () => []).push(word ? hashOfWord(word) : ANY_EDIT);
  }

  noteMissing(word: string): void {
    this.missing.add(word);
  }

  noteQuote(path: string, quote: Quote, times: number): void {
    remember(this.quotes, path, () => []).push([quote, times]);
  }

  noteAbsent(quote: Quote, folder: string, ending: string): void {
    this.absent.push([quote, folder, ending]);
  }

  get dependencies(): Dependencies {
    return {
      contents: [...this.contents],
      holders: Object.fromEntries(this.holders),
      missing: [...this.missing].map(hashOfWord),
      quotes: Object.fromEntries(this.quotes),
      absent: this.absent,
    };
  }
}

/** Whether an audit could have another result after this. Adding or removing a file can change what any path means. */
export function mayMatter(dependencies: Dependencies, { path, isEdit, read }: FileEvent): boolean {
  const { contents, holders, missing, quotes, absent } = dependencies;
  if (!isEdit || contents.includes(path)) return true;
  const needed = holders[path] ?? [];
  const hasWords = mayHoldCode(path) && needed.length + missing.length > 0;
  const counted = [...(quotes[path] ?? [])];
  for (const [quote, folder, ending] of mayHoldCode(path) ? absent : [])
    if (isWithin(folder, path) && path.endsWith(ending)) counted.push([quote, 0]);
  if (!hasWords && counted.length === 0) return false;
  const bytes = read();
  // A zero may be part of UTF-16, whose words would not show here.
  if (!bytes || bytes.length > LARGEST_WEIGHED || bytes.includes(0)) return true;
  const code = quotableText(bytes.toString(), path);
  if (counted.some(([quote, times]) => placesOf(code, quote).length !== times)) return true;
  if (!hasWords) return false;
  const held = new Set([...new Set(code.match(/\w+/g))].map(hashOfWord));
  return needed.some((word) => !held.has(word)) || missing.some((word) => held.has(word));
}
