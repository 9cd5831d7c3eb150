// cl100k_base as a hash table that is used straight from its file, where js-tiktoken needs 600 ms to build its own.
// Layout: one 32-bit offset per bucket and one for the end, then records: 7 bits of length less one, 17 of rank, the bytes.
const BUCKETS = 1 << 15;
const HEADER_BYTES = (BUCKETS + 1) * 4;

export const NO_TOKEN = 0x7fffffff;

function bucketOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at += 1) hash = Math.imul(hash ^ (bytes[at] as number), 0x01000193);
  return (hash ^ (hash >>> 15)) & (BUCKETS - 1);
}

/** Packs tokens, given in the order of their ranks. */
export function packTable(tokens: readonly Uint8Array[]): Buffer {
  const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
  tokens.forEach((token, rank) => {
    const head = (rank << 7) | (token.length - 1);
    buckets[bucketOf(token, 0, token.length)]?.push(head & 255, (head >> 8) & 255, head >> 16, ...token);
  });
  const header = Buffer.alloc(HEADER_BYTES);
  let offset = HEADER_BYTES;
  for (let bucket = 0; bucket <= BUCKETS; bucket += 1) {
    header.writeUInt32LE(offset, bucket * 4);
    offset += buckets[bucket]?.length ?? 0;
  }
  return Buffer.concat([header, Buffer.from(buckets.flat())]);
}

export class RankTable {
  private readonly view: DataView;

  constructor(private readonly packed: Uint8Array) {
    this.view = new DataView(packed.buffer, packed.byteOffset, packed.byteLength);
  }

  rankOf(bytes: Uint8Array, start: number, end: number): number {
    const { packed, view } = this;
    const length = end - start;
    const bucket = bucketOf(bytes, start, end) * 4;
    const last = view.getUint32(bucket + 4, true);
    for (let record = view.getUint32(bucket, true); record < last; record += 4 + ((packed[record] as number) & 127)) {
      if (((packed[record] as number) & 127) + 1 !== length) continue;
      let same = 0;
      while (same < length && packed[record + 3 + same] === bytes[start + same]) same += 1;
      if (same === length) return (view.getUint32(record, true) & 0xffffff) >>> 7;
    }
    return NO_TOKEN;
  }
}
