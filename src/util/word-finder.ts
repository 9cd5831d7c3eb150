// Finds many words at once in bytes. All of a project's history passes through here, so nothing is decoded.

/** Places are probed for four bytes, in strides that cannot step over a word. Short words are sought one by one. */
const PROBE = 4;
const SHORTEST = 6;
const LONGEST_STRIDE = 12;
const TABLE_BITS = 16;

const IS_WORD = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(code < 128 && /\w/.test(String.fromCharCode(code))),
);

const slotOf = (fourBytes: number) => Math.imul(fourBytes, 0x9e3779b1) >>> (32 - TABLE_BITS);
const isWordAt = (bytes: Buffer, at: number) => at >= 0 && at < bytes.length && IS_WORD[bytes[at] as number] === 1;

function hashOf(bytes: Buffer, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at += 1) hash = (Math.imul(hash, 31) + (bytes[at] as number)) | 0;
  // Within 30 bits, V8 keeps a key as a plain integer.
  return hash & 0x3fffffff;
}

function holdsWhole(bytes: Buffer, word: Buffer): boolean {
  for (let at = bytes.indexOf(word); at >= 0; at = bytes.indexOf(word, at + 1))
    if (!isWordAt(bytes, at - 1) && !isWordAt(bytes, at + word.length)) return true;
  return false;
}

/** The words that have a probe in `table`, and whose hash is among `hashes`. */
function probe(bytes: Buffer, table: Uint8Array, hashes: ReadonlySet<number>, stride: number): Set<string> {
  const found = new Set<string>();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0, last = bytes.length - PROBE; at <= last; at += stride) {
    if (table[slotOf(view.getInt32(at, true))] === 0 || !isWordAt(bytes, at)) continue;
    let start = at;
    let end = at;
    while (isWordAt(bytes, start - 1)) start -= 1;
    while (isWordAt(bytes, end)) end += 1;
    if (hashes.has(hashOf(bytes, start, end))) found.add(bytes.toString('latin1', start, end));
    // The next word starts after `end`.
    at = end + 1 - stride;
  }
  return found;
}

/** Returns a function that gives those of `words` that some bytes hold as whole words. Words are made of `\w`. */
export function wordFinder(words: Iterable<string>): (bytes: Buffer) => string[] {
  const wanted = new Set(words);
  const [table, hashes] = [new Uint8Array(2 ** TABLE_BITS), new Set<number>()];
  const all = [...wanted].map((word) => Buffer.from(word));
  const [short, long] = [all.filter(({ length }) => length < SHORTEST), all.filter(({ length }) => length >= SHORTEST)];
  const stride = long.reduce((most, { length }) => Math.min(most, length - PROBE + 1), LONGEST_STRIDE);
  for (const bytes of long) {
    hashes.add(hashOf(bytes, 0, bytes.length));
    for (let at = 0; at < stride; at += 1) table[slotOf(bytes.readInt32LE(at))] = 1;
  }
  return (bytes) => [
    ...(hashes.size > 0 ? [...probe(bytes, table, hashes, stride)].filter((word) => wanted.has(word)) : []),
    ...short.filter((word) => holdsWhole(bytes, word)).map(String),
  ];
}
