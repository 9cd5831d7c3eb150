const WINDOW = 100;
const BASE = 37n;
const END_OF_FILE = '\uffff';

/**
 * The `primaryLocationLineHash` of each line, by which GitHub's code scanning follows an alert. Its upload Action warns
 * of any other value than its own: a polynomial, in 64 bits, over the 100 characters from the line's start without
 * blanks, and then a count that tells equal ones apart.
 */
export function lineHashes(text: string, lastLine: number): string[] {
  const dense = text.replace(/\r\n?/g, '\n').replace(/[ \t]/g, '') + END_OF_FILE;
  const counts = new Map<bigint, number>();
  let start = 0;
  return dense.split('\n', lastLine).map((line) => {
    let hash = 0n;
    for (let at = start; at < start + WINDOW; at += 1)
      hash = BigInt.asUintN(64, hash * BASE + BigInt(dense.charCodeAt(at) || 0));
    start += line.length + 1;
    counts.set(hash, (counts.get(hash) ?? 0) + 1);
    return `${hash.toString(16)}:${counts.get(hash)}`;
  });
}
