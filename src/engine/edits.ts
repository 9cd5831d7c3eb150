import { Source } from '../markdown/source.ts';
import { detectEncoding } from '../util/encoding.ts';
import type { Diagnostic } from './findings.ts';

const BOM = '\xef\xbb\xbf';

/** Applies the fixes that do not overlap, and touches no other byte. */
export function applyFixes(bytes: Buffer, findings: readonly Diagnostic[]): { bytes: Buffer; fixed: Diagnostic[] } {
  const hasBom = bytes.toString('latin1', 0, 3) === BOM;
  const body = bytes.subarray(hasBom ? 3 : 0);
  const file = new Source(body.toString());
  const encoding = detectEncoding(bytes);
  const taken: { start: number; end: number; bytes: Buffer }[] = [];
  const fixed: Diagnostic[] = [];
  for (const finding of findings) {
    const { fix, source } = finding;
    const edits = (fix?.edits ?? []).map(({ start, end, text }) => {
      const [from = 0, to = 0] = [start, end].map((offset) => {
        const { line, column } = source.position(offset);
        return file.rawOffset(file.lineSpan(line).start + column - 1);
      });
      // After a byte that is not UTF-8, a character offset no longer gives the byte offset, so such a fix is skipped.
      const isExact =
        encoding === 'utf8' ||
        (encoding === 'legacy' && !file.raw.slice(0, to).includes('\ufffd') && /^[ -~]*$/.test(text));
      const isAsAudited = new Source(file.raw.slice(from, to)).text === source.slice({ start, end });
      const offsetOf = (at: number) => Buffer.byteLength(file.raw.slice(0, at));
      return isExact && isAsAudited
        ? { start: offsetOf(from), end: offsetOf(to), bytes: Buffer.from(text) }
        : undefined;
    });
    const isFree = (edit: (typeof edits)[number]) =>
      edit && taken.every(({ start, end }) => edit.end < start || end < edit.start);
    if (edits.length === 0 || !edits.every(isFree)) continue;
    taken.push(...edits.filter((edit) => edit !== undefined));
    fixed.push(finding);
  }
  const parts = [bytes.subarray(0, bytes.length - body.length)];
  let at = 0;
  for (const edit of taken.sort((a, b) => a.start - b.start)) {
    parts.push(body.subarray(at, edit.start), edit.bytes);
    at = edit.end;
  }
  return { bytes: Buffer.concat([...parts, body.subarray(at)]), fixed };
}
