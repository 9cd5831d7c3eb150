// What an audit consulted, and so the one answer to "can this change matter?". The quick answer of --staged, the
// Claude Code hook and the editor all ask it here, the first two before the rest of memlint is loaded.
import { mayHoldCode, withoutComments } from '../util/code-text.ts';
import { remember } from '../util/collections.ts';

/** All that a result depends on, apart from the list of files. It is plain JSON, and holds no text of a file. */
export interface Dependencies {
  /** The files whose content was read, by absolute path without links. */
  contents: string[];
  /** For each file in which a name was found, the words that its code must keep. */
  holders: Record<string, number[]>;
  /** The words that no code held. */
  missing: number[];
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

/** FNV-1a. It is too short to give a word away. */
function hashOf(word: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < word.length; at += 1) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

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

  /** Without `word`, the finding rests on more of the file than one word. */
  noteHolder(path: string, word: string | undefined): void {
    remember(this.holders, path, () => []).push(word ? hashOf(word) : ANY_EDIT);
  }

  noteMissing(word: string): void {
    this.missing.add(word);
  }

  get dependencies(): Dependencies {
    return {
      contents: [...this.contents],
      holders: Object.fromEntries(this.holders),
      missing: [...this.missing].map(hashOf),
    };
  }
}

/** Whether an audit could have another result after this. Adding or removing a file can change what any path means. */
export function mayMatter({ contents, holders, missing }: Dependencies, { path, isEdit, read }: FileEvent): boolean {
  if (!isEdit || contents.includes(path)) return true;
  const needed = holders[path] ?? [];
  if (!mayHoldCode(path) || needed.length + missing.length === 0) return false;
  const bytes = read();
  // A zero may be part of UTF-16, whose words would not show here.
  if (!bytes || bytes.length > LARGEST_WEIGHED || bytes.includes(0)) return true;
  const held = new Set([...new Set(withoutComments(bytes.toString(), path).match(/\w+/g))].map(hashOf));
  return needed.some((word) => !held.has(word)) || missing.some((word) => held.has(word));
}
