/** Is shown a blob. The bytes are overwritten by a later one, unless the output came in one chunk. */
export type VisitBlob = (id: string, bytes: Buffer) => void;

/** Returns a function that takes the output of `git cat-file --batch`, chunk by chunk. Larger blobs are passed over. */
export function batchReader(visit: VisitBlob, mostBytes = Infinity): (chunk: Buffer) => void {
  let header = '';
  let open: { id: string; isWanted: boolean; size: number; filled: number } | undefined;
  let store = Buffer.alloc(0);
  return (chunk) => {
    for (let at = 0; at < chunk.length; ) {
      if (!open) {
        const end = chunk.indexOf(10, at);
        header += chunk.toString('latin1', at, end < 0 ? undefined : end);
        if (end < 0) return;
        const [id = '', type, size] = header.split(' ');
        if (size) open = { id, isWanted: type === 'blob' && Number(size) <= mostBytes, size: Number(size), filled: 0 };
        [header, at] = ['', end + 1];
        continue;
      }
      const { id, isWanted, size, filled } = open;
      // A line end follows the content.
      const taken = Math.min(size + 1 - filled, chunk.length - at);
      const isWhole = taken > size;
      if (isWanted && !isWhole) {
        if (store.length <= size) store = Buffer.allocUnsafe(2 * size + 1);
        chunk.copy(store, filled, at, at + taken);
      }
      open.filled += taken;
      if (open.filled > size) {
        if (isWanted) visit(id, isWhole ? chunk.subarray(at, at + size) : store.subarray(0, size));
        open = undefined;
      }
      at += taken;
    }
  };
}
