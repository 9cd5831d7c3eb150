import { createHash } from 'node:crypto';
import { batchReader } from './batch-output.ts';
import { disk } from './disk.ts';
import { asLines, type Git } from './git.ts';
import type { PartialClone } from './partial-clone.ts';

/** A path's content in the index or in a commit. */
export interface GitEntry {
  mode: string;
  id: string;
}

/** Whether a path is a regular file on both sides of a change. */
export const isEdit = (...sides: (GitEntry | null | undefined)[]): boolean =>
  sides.every((side) => side?.mode.startsWith('100'));

type Wanted = readonly (readonly [path: string, id: string])[];

const LARGEST_HASHED = 8_000_000;
/** A search for names reads every file, and must be able to let go of them. */
const MOST_KEPT_BYTES = 16_000_000;

/** Whether bytes are those of a blob, or what a checkout with CRLF line ends makes of it. */
function isBlob(bytes: Buffer, id: string): boolean {
  const hashes = (form: Buffer) =>
    createHash(id.length === 40 ? 'sha1' : 'sha256')
      .update(`blob ${form.length}\0`)
      .update(form)
      .digest('hex') === id;
  return (
    hashes(bytes) ||
    (bytes.includes('\r\n') && hashes(Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1')))
  );
}

/** The file on disk, or the target of the link, if it is that blob. */
export function copyOnDisk(path: string, id: string): Buffer | undefined {
  try {
    const kind = disk.kind(path);
    const isSmallFile = kind === 'file' && disk.size(path) <= LARGEST_HASHED;
    const bytes = kind === 'link' ? Buffer.from(disk.linkTarget(path)) : isSmallFile ? disk.read(path) : undefined;
    return bytes && isBlob(bytes, id) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** Reads blobs. Most are on disk unchanged, which is quicker than starting git, and works in a partial clone. */
export class Blobs {
  private readonly known = new Map<string, Buffer>();
  private keptBytes = 0;
  private readonly unobtainable = new Set<string>();
  /** The paths that were asked about, but whose contents a partial clone lacks. */
  readonly lacking = new Set<string>();
  /** Called when `lacking` has grown. */
  onLack: (() => void) | undefined;

  constructor(
    private readonly git: Git,
    readonly partialClone?: PartialClone,
  ) {}

  /** Whether a blob can be read. Each fetch is a round trip, so those that are `likelyNext` come along. */
  isReadable(path: string, id: string, likelyNext: () => string[]): boolean {
    if (!this.partialClone) return true;
    if (!this.unobtainable.has(id) && !this.isAtHand(path, id)) {
      this.partialClone.obtain([id, ...likelyNext()]);
      this.load([[path, id]]);
    }
    if (this.known.has(id)) return true;
    if (!this.lacking.has(path)) {
      this.lacking.add(path);
      this.onLack?.();
    }
    return false;
  }

  /** Loads blobs that are about to be read, in one call. */
  prefetch(wanted: Wanted): void {
    if (this.keptBytes > MOST_KEPT_BYTES) {
      this.known.clear();
      this.keptBytes = 0;
    }
    this.load(wanted);
  }

  read(path: string, id: string): Buffer {
    this.load([[path, id]]);
    const bytes = this.known.get(id);
    if (!bytes) throw new Error('this clone lacks its content');
    return bytes;
  }

  private load(wanted: Wanted): void {
    let ids = wanted.filter(([path, id]) => !this.unobtainable.has(id) && !this.isAtHand(path, id)).map(([, id]) => id);
    if (ids.length > 0 && this.partialClone) {
      const held = this.partialClone.obtain(ids);
      for (const id of ids) if (!held.has(id)) this.unobtainable.add(id);
      ids = [...held];
    }
    if (ids.length === 0) return;
    const output = this.git.runSync(['cat-file', '--batch'], { input: asLines(ids), accept: [128] });
    batchReader((id, bytes) => this.keep(id, bytes))(output);
  }

  private keep(id: string, bytes: Buffer): void {
    this.known.set(id, bytes);
    this.keptBytes += bytes.length;
  }

  private isAtHand(path: string, id: string): boolean {
    if (this.known.has(id)) return true;
    const bytes = copyOnDisk(path, id);
    if (bytes) this.keep(id, bytes);
    return bytes !== undefined;
  }
}
