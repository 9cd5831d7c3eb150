// Writes the records.
import { mkdirSync } from 'node:fs';
import type { Auditor } from '../../commands/auditor.ts';
import { type RecordWrites, type Taken, takeAnswers } from '../../commands/review/answers.ts';
import { RECORD_NAME } from '../../review/record.ts';
import { systemCause } from '../../util/errors.ts';
import { parentOf } from '../../util/paths.ts';
import { tell } from '../io.ts';
import { writeFiles } from '../write-files.ts';

export function saveRecords({ root, shared, personal, startsIgnored }: RecordWrites): void {
  if (shared) writeFiles(root, [shared]);
  if (startsIgnored) tell(`git ignores ${RECORD_NAME}; to share its answers, run git add --force ${RECORD_NAME}`);
  if (!personal) return;
  const folder = parentOf(personal.path);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Error(`cannot keep the answers about personal memory in ${folder}: ${systemCause(error)}`);
  }
  writeFiles(folder, [personal]);
}

/** Checks the answers against the files as they are now, and keeps the good ones. */
export async function keepAnswers(auditor: Auditor, answers: readonly unknown[]): Promise<Taken> {
  auditor.refresh();
  const { kept, verdicts, refused, ...writes } = await takeAnswers(auditor.inspect(), answers);
  saveRecords(writes);
  auditor.refresh();
  return { kept, verdicts, refused };
}
