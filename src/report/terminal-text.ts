// Text for a terminal: made harmless, measured and wrapped.
import { eastAsianWidth } from 'get-east-asian-width';
import pico from 'picocolors';

export interface Terminal {
  colors: ReturnType<typeof pico.createColors>;
  /** Infinity when the output is no terminal: lines then stay whole for other programs. */
  width: number;
}

export const terminalOf = (hasColor: boolean, width: number): Terminal => ({
  colors: pico.createColors(hasColor),
  width,
});

// Control characters, and those that reorder or hide text. Joiners stay: emoji and Persian need them.
const UNSAFE =
  /[\0-\x08\x0a-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]|\udb40[\udc00-\uddef]/g;

/** Shows what a repository wrote as plain text on one line. */
export const printable = (text: string): string =>
  text
    .replaceAll('\t', ' ')
    .replace(UNSAFE, (found) => (found === '\n' ? '\\n' : `\\u{${found.codePointAt(0)?.toString(16)}}`));

export const printableLines = (text: string): string =>
  text
    .split(/\r?\n/)
    .map((line) => line.split('\t').map(printable).join('\t'))
    .join('\n');

function widthOfCharacter(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x300) return 1;
  const isZeroWidth =
    code < 0x370 ||
    code === 0x200c ||
    code === 0x200d ||
    (code >= 0xfe00 && code <= 0xfe0f) ||
    code === 0x3099 ||
    code === 0x309a;
  return isZeroWidth ? 0 : eastAsianWidth(code);
}

export function widthOf(text: string): number {
  if (!/[^\0-\u02ff]/.test(text)) return text.length;
  return [...text].reduce((width, character) => width + widthOfCharacter(character), 0);
}

/** The longest start of a text that fits. */
export function fitStart(text: string, width: number): string {
  let [used, length] = [0, 0];
  for (const character of text) {
    used += widthOfCharacter(character);
    if (used > width) break;
    length += character.length;
  }
  return text.slice(0, length);
}

export const fitEnd = (text: string, width: number): string =>
  [...fitStart([...text].reverse().join(''), width)].reverse().join('');

export const padEnd = (text: string, width: number): string => text + ' '.repeat(Math.max(0, width - widthOf(text)));

/** Breaks at spaces, and inside a word only when it is wider than a line. */
export function wrap(text: string, width: number): string[] {
  const room = Math.max(width, 10);
  if (widthOf(text) <= room) return [text];
  const lines: string[] = [];
  let rest = text;
  while (widthOf(rest) > room) {
    const fitting = fitStart(rest, room);
    const space = rest.lastIndexOf(' ', fitting.length);
    lines.push(space > 0 ? rest.slice(0, space) : fitting);
    rest = rest.slice(space > 0 ? space + 1 : fitting.length);
  }
  return [...lines, rest];
}

/** Wraps untrusted text behind a prefix, with later lines indented to match. */
export function hanging(
  prefix: string,
  text: string,
  width: number,
  paint: (line: string) => string = String,
  paintPrefix: (text: string) => string = String,
): string[] {
  const indent = widthOf(prefix);
  return wrap(printable(text), width - indent).map(
    (line, index) => (index === 0 ? paintPrefix(prefix) : ' '.repeat(indent)) + paint(line),
  );
}
