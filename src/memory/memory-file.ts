import type { Load } from '../loading/load.ts';
import type { Pattern } from '../loading/scope.ts';
import type { Document } from '../markdown/document.ts';
import type { AuditedFile } from '../types.ts';
import { extensionOf } from '../util/paths.ts';

/** A file whose text is analysed. It need not be memory, or load. */
export interface TextFile {
  path: string;
  realPath: string;
  document: Document;
  /** False for imported source code or data, and for a file that is no text. */
  isProse: boolean;
}

/** A file that the client reads, with the first way in which it gets there. */
export interface MemoryFile extends Load, TextFile {
  /** `never` is for a rule whose scope matches no file. */
  loads: AuditedFile['loads'];
  /** Those of its `paths`, as the client reads them. */
  patterns: readonly Pattern[];
}

export function toMemoryFile(load: Load, loads: MemoryFile['loads']): MemoryFile {
  const { document, scope, realPath } = load.content;
  const isProse =
    document.isText && (load.kind !== 'import' || ['.md', '.txt', '.text'].includes(extensionOf(load.path)));
  return { ...load, realPath, document, loads, patterns: scope?.patterns ?? [], isProse };
}
