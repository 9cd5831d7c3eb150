import { fileURLToPath } from 'node:url';
import type { Position, Range, TextEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Source } from '../../markdown/source.ts';
import { disk } from '../../tree/disk.ts';
import { Spelling } from '../../tree/spelling.ts';
import type { Tree } from '../../tree/tree.ts';
import { decodeText, detectEncoding } from '../../util/encoding.ts';
import { fromNative, resolve } from '../../util/paths.ts';
import type { Edit, Span } from '../../util/spans.ts';

const BOM = '\uFEFF';

/** Undefined for what is not on this disk, such as an untitled buffer or one side of a diff. */
export function pathOfUri(uri: string, windows = process.platform === 'win32'): string | undefined {
  try {
    return resolve('/', fromNative(fileURLToPath(uri, { windows }), windows ? '\\' : '/'));
  } catch {
    return undefined;
  }
}

function textOnDisk(tree: Tree, path: string): string | undefined {
  try {
    const bytes = tree.read(path);
    return new Source(detectEncoding(bytes) === 'legacy' ? bytes.toString('latin1') : decodeText(bytes)).text;
  } catch {
    return undefined;
  }
}

/** A file in the editor. Both memlint and the protocol count columns in UTF-16 units, but memlint skips a BOM. */
export class OpenFile {
  path = '';
  realPath = '';
  /** The last version that was the same as the file on disk. */
  private savedVersion: number | undefined;

  constructor(
    readonly document: TextDocument,
    readonly pathInEditor: string,
  ) {
    this.locate(new Spelling(disk));
  }

  /** Without a BOM. */
  get text(): string {
    return this.document.getText().slice(this.bomLength(0));
  }

  /** What to audit in place of the file on disk. Saved text has no draft, since only the disk shows its encoding. */
  draft(tree: Tree, spelling: Spelling): Buffer | undefined {
    this.locate(spelling);
    const { version } = this.document;
    const saved = textOnDisk(tree, this.realPath);
    if (saved === new Source(this.text).text) this.savedVersion = version;
    else if (saved !== undefined) return Buffer.from(this.document.getText());
    // A tab that stays open on a deleted file must not keep that file alive.
    return this.savedVersion === version ? undefined : Buffer.from(this.document.getText());
  }

  /** Takes a line and a column that start at 1. */
  positionAt(line: number, column: number): Position {
    return { line: line - 1, character: column - 1 + this.bomLength(line - 1) };
  }

  rangeOf(source: Source, span: Span): Range {
    const [start, end] = [source.position(span.start), source.position(span.end)];
    return { start: this.positionAt(start.line, start.column), end: this.positionAt(end.line, end.column) };
  }

  offsetOf(source: Source, { line, character }: Position): number {
    const { start, end } = source.lineSpan(line + 1);
    return Math.min(start + character - this.bomLength(line), end);
  }

  /** The edits with this file's line ends. Undefined unless the editor holds the text that they were made for. */
  textEdits(source: Source, edits: readonly Edit[]): TextEdit[] | undefined {
    if (new Source(this.text).text !== source.text) return undefined;
    const lineEnd = /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
    return edits.map((edit) => ({ range: this.rangeOf(source, edit), newText: edit.text.replace(/\r?\n/g, lineEnd) }));
  }

  private bomLength(line: number): number {
    return line === 0 && this.document.getText().startsWith(BOM) ? 1 : 0;
  }

  private locate(spelling: Spelling): void {
    this.path = spelling.inRealFolder(this.pathInEditor);
    this.realPath = spelling.real(this.path);
  }
}
