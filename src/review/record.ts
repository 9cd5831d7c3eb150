// The file that keeps the answers: `.memlint-review.json`, or its twin for personal memory.
import * as v from 'valibot';
import { digestOf } from '../cache/cache-folder.ts';
import type { Project } from '../repository/project.ts';
import { compareText, isRecord } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import { systemCause } from '../util/errors.ts';
import { type Entry, entryShape } from './shapes.ts';

export const RECORD_NAME = '.memlint-review.json';
const RECORD_VERSION = 1;
const LARGEST_RECORD = 64_000_000;

export interface ReviewRecord {
  path: string;
  /** Undefined if there is no such file yet. */
  bytes: Buffer | undefined;
  entries: Entry[];
}

/** One entry a line. Ids are hashes, so the lines that two branches add rarely meet. */
export function formatRecord(entries: readonly Entry[]): string {
  const lines = [...new Set(entries.map((entry) => `\n${JSON.stringify(entry)}`))].sort(compareText);
  return `{"version":${RECORD_VERSION},"answers":[${lines.join(',')}\n]}\n`;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const isConflict = /^(?:<{7}|>{7})/m.test(text);
    throw new Error(isConflict ? 'it holds a merge conflict, of which both sides can stay' : 'it is not valid JSON');
  }
}

function entriesOf(project: Project, bytes: Buffer): Entry[] {
  const data = parse(decodeText(bytes));
  if (isRecord(data) && typeof data.version === 'number' && data.version > RECORD_VERSION)
    throw new RangeError(`has format version ${data.version}, which needs a newer memlint`);
  if (!isRecord(data) || data.version !== RECORD_VERSION || !Array.isArray(data.answers))
    throw new Error('it is no review record');
  const { answers } = data;
  // Checking the shape takes longer than checking the pins.
  const bad = project.cache.getSync(['review record', digestOf(bytes)], () =>
    answers.findIndex((entry) => !v.is(entryShape(), entry)),
  );
  if (bad >= 0) throw new Error(`its entry ${bad + 1} is no answer`);
  return answers;
}

export function readRecord(project: Project, path: string): ReviewRecord {
  const { tree } = project;
  const none = { path, bytes: undefined, entries: [] };
  const { kind } = tree.locate(path);
  const isLink = project.inside(path) !== undefined && tree.isLink(path);
  // What a partial clone lacks has its own notice.
  if (!isLink && (kind === 'missing' || kind === 'hidden')) return none;
  try {
    if (isLink) throw new Error('it is a link');
    if (tree.size(path) > LARGEST_RECORD) throw new Error('it is over 64 MB');
    const bytes = tree.read(path);
    return { path, bytes, entries: entriesOf(project, bytes) };
  } catch (error) {
    // The change that mends a record must be able to pass.
    if (project.snapshot.isEarlier) return none;
    const name = project.show(path);
    if (error instanceof RangeError) throw new Error(`${name} ${error.message}`);
    throw new Error(`${name} cannot be read: ${systemCause(error)}. Repair it, or delete it to review anew`);
  }
}
