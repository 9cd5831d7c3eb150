import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { isRecord } from '../../util/collections.ts';
import { decodeText } from '../../util/encoding.ts';
import { systemCause } from '../../util/errors.ts';

/** Reads `{"answers": [...]}` from a file, or from standard input for `-`. Each answer is checked later. */
export async function readAnswers(file: string): Promise<unknown[]> {
  const name = file === '-' ? 'standard input' : file;
  let [text, data]: [string, unknown] = ['', undefined];
  try {
    text = decodeText(file === '-' ? await buffer(process.stdin) : readFileSync(file));
  } catch (error) {
    throw new Error(`cannot read ${name}: ${systemCause(error)}`);
  }
  try {
    data = JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text, which may hold a credential.
    const where = /at position \d+/.exec(String(error))?.[0];
    throw new Error(`${name} is not valid JSON${where ? ` ${where}` : ''}; nothing was kept`);
  }
  if (!isRecord(data) || !Array.isArray(data.answers))
    throw new Error(`${name} must hold {"answers": [...]}; nothing was kept`);
  return data.answers;
}
