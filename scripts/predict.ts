import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ExplainOptions, ExplainResult, LoadedFile } from '../src/types.ts';
import { type Case, makeTemporaryFolder, memlintEnv, nameInCase, type Observation, writeCase } from './cases.ts';

/** What memlint says that a release loads in a case, in the form of a recording. */
export async function predict(
  explain: (options: ExplainOptions) => Promise<ExplainResult>,
  project: Case,
  claudeVersion: string,
): Promise<Observation> {
  const root = makeTemporaryFolder();
  try {
    const setting = writeCase(project, root);
    const reads = project.reads ?? [];
    const files = reads.map((read) => join(root, read));
    const { launch, onRead } = await explain({
      cwd: setting.cwd,
      env: memlintEnv(setting, root),
      files,
      text: true,
      claudeVersion,
    });
    const names = (loads: readonly LoadedFile[]) =>
      loads.map(({ path }) => nameInCase(resolve(setting.cwd, path), root, project));
    const markers = [
      ...new Set([...launch, ...(onRead.at(-1)?.loads ?? [])].flatMap(({ text }) => text?.match(/MK_\w+/g) ?? [])),
    ];
    return {
      launch: names(launch),
      onRead: Object.fromEntries(reads.map((read, index) => [read, names(onRead[index]?.loads ?? [])])),
      markers,
      lastMarker: markers.at(-1),
    };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
