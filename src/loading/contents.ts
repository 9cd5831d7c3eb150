import { Document } from '../markdown/document.ts';
import type { Mention } from '../markdown/mentions.ts';
import { remember, uniqueBy } from '../util/collections.ts';
import { systemCause } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { extensionOf, fromNative, join, parentOf, resolve } from '../util/paths.ts';
import type { Span } from '../util/spans.ts';
import { occurrences, trimEndOf } from '../util/words.ts';
import type { Launch } from './launch.ts';
import { CLIENT } from './releases.ts';
import { readScope, type Scope } from './scope.ts';

interface ImportPath {
  /** As it stands in the text, with its escapes: `my\ notes.md`. */
  spelled: string;
  /** Unescaped: `my notes.md`. Neither form has a `#fragment`, or punctuation that the release drops. */
  written: string;
  /** Absolute; undefined for a `~/` path when only the project is audited. */
  target: string | undefined;
  /** The client does not follow it, because punctuation comes after a name that does not end in `.md`. */
  isDropped: boolean;
}

/** An `@path` that the client tries to load. The span covers the `@` and the path. */
export interface Import extends ImportPath, Span {
  mention: Mention;
}

/** What one real file holds, whichever names lead to it. */
export interface Content {
  realPath: string;
  document: Document;
  scope: Scope | undefined;
  imports: Import[];
}

interface Unreadable {
  cause: 'too-large' | 'unreadable';
  reason: string;
}

const OPENERS: Record<string, string | undefined> = { ')': '(', ']': '[', '}': '{' };

/** Drops the punctuation of the sentence, and keeps a bracket that closes one of the path. */
function withoutPunctuation(word: string): string {
  let path = trimEndOf(word, '.,:;?!');
  for (let rounds = 0; rounds < 20; rounds += 1) {
    const closer = path.slice(-1);
    const opener = OPENERS[closer];
    if (!opener || occurrences(path, closer) <= occurrences(path, opener)) break;
    path = trimEndOf(path.slice(0, -1), '.,:;?!');
  }
  return path;
}

/** Text that the client sends as it stands, without a look at its frontmatter, comments or imports. */
export const verbatimContent = (realPath: string, bytes: Buffer): Content => ({
  realPath,
  document: new Document(bytes, true),
  scope: undefined,
  imports: [],
});

/** Reads and parses each file once. */
export class Contents {
  private readonly known = new Map<string, Content | Unreadable>();

  constructor(
    private readonly launch: Launch,
    private readonly parse: (bytes: Buffer) => Document,
  ) {}

  get(realPath: string): Content | Unreadable {
    return remember(this.known, realPath, () => {
      const bytes = this.read(realPath);
      if (!Buffer.isBuffer(bytes)) return bytes;
      const document = this.parse(bytes);
      const imports = document.mentions.flatMap((mention) => this.importOf(mention, parentOf(realPath)) ?? []);
      const scope = readScope(document, this.launch.release);
      return { realPath, document, scope, imports: uniqueBy(imports, ({ start, written }) => `${start} ${written}`) };
    });
  }

  verbatim(realPath: string): Content | Unreadable {
    const bytes = this.read(realPath);
    return Buffer.isBuffer(bytes) ? verbatimContent(realPath, bytes) : bytes;
  }

  private read(realPath: string): Buffer | Unreadable {
    const { tree } = this.launch;
    try {
      if (tree.size(realPath) <= CLIENT.fileBytes) return tree.read(realPath);
      return { cause: 'too-large', reason: 'it is over 4 MiB, and Claude Code skips such files' };
    } catch (error) {
      return { cause: 'unreadable', reason: `it cannot be read: ${systemCause(error)}` };
    }
  }

  /** What a word after an `@` leads to from a folder. */
  pathOf(word: string, folder: string): ImportPath | undefined {
    const { release, personal } = this.launch;
    const withoutFragment = word.split('#', 1)[0] ?? '';
    const spelled = release.importPunctuation ? withoutPunctuation(withoutFragment) : withoutFragment;
    const written = spelled.replaceAll('\\ ', ' ').trimEnd();
    if (written.length > LIMITS.pathCharacters / 4 || !/^(?:[\w.-]|~\/|\/.)/.test(written)) return undefined;
    const path = fromNative(written);
    const target = path.startsWith('~/')
      ? personal && resolve('/', join(personal.home, path.slice(2)))
      : resolve(folder, path);
    const isDropped = spelled !== withoutFragment && extensionOf(written) !== '.md';
    return { spelled, written, target, isDropped };
  }

  private importOf(mention: Mention, folder: string): Import | undefined {
    const path = this.pathOf(mention.word, folder);
    return path && { ...path, start: mention.start, end: mention.start + 1 + path.spelled.length, mention };
  }
}
