import { createTwoFilesPatch } from 'diff';
import { printableLines, type Terminal } from './terminal-text.ts';

/** A unified diff of one file. `mask` hides the credentials in it. */
export function renderDiff(
  name: string,
  before: string,
  after: string,
  mask: (text: string) => string,
  { colors }: Terminal,
): string {
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context: 2 });
  const paints: Record<string, ((text: string) => string) | undefined> = {
    '+': colors.green,
    '-': colors.red,
    '@': colors.cyan,
  };
  return printableLines(mask(patch.replace(/^=+\n/, '').replaceAll('\uFEFF', '')))
    .split('\n')
    .map((line, index) => (index < 2 ? colors.bold : (paints[line.charAt(0)] ?? String))(line))
    .join('\n');
}
