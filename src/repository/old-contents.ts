// What files held before they were edited or deleted. Git only hands over blobs, so it runs no filter or diff driver.
import { batchReader } from '../tree/batch-output.ts';
import { asLines, type Git } from '../tree/git.ts';
import type { PartialClone } from '../tree/partial-clone.ts';
import { batched, once, remember } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import type { Progress } from './progress.ts';

/** One version of a file. It is valid only while it is being shown. */
export interface Content {
  id: string;
  bytes: Buffer;
  text(): string;
}

type Visit = (content: Content) => void;

export interface ContentSources {
  git: Git | undefined;
  partialClone?: PartialClone | undefined;
  /** Versions that git does not hold, by id. */
  texts?: ReadonlyMap<string, string> | undefined;
}

/** Claude Code's own limit for a memory file. No source or manifest that people write is as large. */
const LARGEST_VERSION = 4 * 1024 * 1024;
const BLOB_ID = /^[0-9a-f]{40,64}$/;
const VERSIONS_PER_REPORT = 500;

const nowhere = once(() => {
  const { port1 } = new MessageChannel();
  port1.close();
  return port1;
});

/** Frees a chunk at once, by sending it to a closed port. V8 would let tens of megabytes of them pile up. */
function release({ buffer, length }: Buffer): void {
  if (buffer instanceof ArrayBuffer && buffer.byteLength === length) nowhere().postMessage(null, [buffer]);
}

/** Questions of one tick share a call of git. A version that cannot be had is passed over. */
export class OldContents {
  private readonly texts = new Map<string, Promise<string | undefined>>();

  constructor(
    private readonly sources: ContentSources,
    private readonly progress: Progress,
    /** Gets the versions that were asked for, and that a partial clone lacks. */
    private readonly onLack: (ids: readonly string[]) => void,
  ) {}

  /** Shows each version once. Git is quickest where the versions of one file follow each other, newest first. */
  scan(ids: readonly string[], visit: Visit): Promise<void> {
    return ids.length > 0 ? this.scanTogether([{ ids, visit }]) : Promise.resolve();
  }

  text(id: string): Promise<string | undefined> {
    const read = async () => {
      let text: string | undefined;
      await this.scan([id], (content) => {
        text = content.text();
      });
      return text;
    };
    const { git } = this.sources;
    return remember(this.texts, id, () => (git && BLOB_ID.test(id) ? git.keep(['text', id], read) : read()));
  }

  private readonly scanTogether = batched(async (requests: { ids: readonly string[]; visit: Visit }[]) => {
    const { git, partialClone, texts } = this.sources;
    const visitors = new Map<string, Visit[]>();
    for (const { ids, visit } of requests) for (const id of new Set(ids)) remember(visitors, id, () => []).push(visit);
    let done = 0;
    const show = (id: string, bytes: Buffer) => {
      const content = { id, bytes, text: once(() => decodeText(bytes)) };
      for (const visit of visitors.get(id) ?? []) visit(content);
      if (++done % VERSIONS_PER_REPORT === 0) this.progress('Searching history', done, visitors.size);
    };
    for (const [id, text] of texts ?? []) if (visitors.has(id)) show(id, Buffer.from(text));
    const wanted = [...visitors.keys()].filter((id) => BLOB_ID.test(id));
    if (!git || wanted.length === 0) return;
    // Git stops at the first blob that a partial clone lacks.
    const held = partialClone?.held(wanted);
    const ids = held ? [...held] : wanted;
    if (ids.length < wanted.length) this.onLack(wanted.filter((id) => !held?.has(id)));
    const read = batchReader(show, LARGEST_VERSION);
    await git.stream(['cat-file', '--batch', '--buffer'], { input: asLines(ids) }, (chunk) => {
      read(chunk);
      release(chunk);
    });
  });
}
