// The project's files and folders as hashes, so that the page can tell what a path is without holding their names.

/** The steps from each hash to the next larger one, which are shorter to write than the hashes. */
export type KnownPaths = number[];

function hashOf(path: string): number {
  let hash = 0;
  for (let at = 0; at < path.length; at += 1) {
    hash = Math.imul(hash ^ path.charCodeAt(at), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

export function packPaths(files: readonly string[], folders: readonly string[]): KnownPaths {
  const hashes = Uint32Array.from([...files, ...folders.map((folder) => `${folder}/`)], hashOf).sort();
  return Array.from(hashes, (hash, at) => hash - (hashes[at - 1] ?? 0));
}

export function unpackPaths(steps: KnownPaths): (path: string) => 'file' | 'folder' | undefined {
  const hashes = new Set<number>();
  let hash = 0;
  for (const step of steps) {
    hash += step;
    hashes.add(hash);
  }
  return (path) => (hashes.has(hashOf(`${path}/`)) ? 'folder' : hashes.has(hashOf(path)) ? 'file' : undefined);
}
