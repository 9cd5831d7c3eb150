import { isUtf8 } from 'node:buffer';

/** `legacy` is text in some code page: readable, but not UTF-8. */
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'legacy' | 'binary';

export function detectEncoding(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
  if (!bytes.includes(0)) return isUtf8(bytes) ? 'utf8' : 'legacy';
  // Without a byte-order mark, UTF-16 shows by a zero in every other byte of its ASCII.
  const sample = bytes.subarray(0, 1024);
  const zeros = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length / sample.length;
  if (zeros(1) > 0.25 && zeros(0) < 0.02) return 'utf16le';
  if (zeros(0) > 0.25 && zeros(1) < 0.02) return 'utf16be';
  return isUtf8(bytes) && zeros(0) + zeros(1) < 0.02 ? 'utf8' : 'binary';
}

/** The text that the author of a UTF-16 file sees. */
export function decodeUtf16(bytes: Buffer, encoding: 'utf16le' | 'utf16be'): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (encoding === 'utf16be' ? units.swap16() : units).toString('utf16le').replace(/^\uFEFF/, '');
}

/** Decodes a file as the editor that saved it meant it. */
export function decodeText(bytes: Buffer): string {
  const encoding = detectEncoding(bytes);
  return encoding === 'utf16le' || encoding === 'utf16be' ? decodeUtf16(bytes, encoding) : decodeAsClient(bytes);
}

/** The client takes every file for UTF-8. */
export const decodeAsClient = (bytes: Buffer): string => bytes.toString('utf8').replace(/^\uFEFF/, '');
