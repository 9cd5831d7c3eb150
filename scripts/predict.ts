import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type { ExplainOptions, ExplainResult, LoadedFile } from '../src/types.ts';
import {
  type Case,
  MANAGED_TEXT,
  makeTemporaryFolder,
  markersIn,
  memlintEnv,
  nameInCase,
  type Observation,
  writeCase,
} from './cases.ts';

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
    const { launch, onRead, onDemand } = await explain({
      cwd: setting.cwd,
      env: memlintEnv(setting, root),
      addDirs: setting.addDirs,
      files,
      text: true,
      claudeVersion,
    });
    const names = (loads: readonly LoadedFile[]) =>
      loads.map(({ path, level }) =>
        level === 'managed' && /\/managed-settings(\.d\/.*)?\.json$/.test(path)
          ? MANAGED_TEXT
          : nameInCase(resolve(setting.cwd, path), root, project),
      );
    const markersOf = (loads: readonly LoadedFile[]) => markersIn(loads.map(({ text }) => text).join('\n'));
    const markers = markersOf([...launch, ...(onRead.at(-1)?.loads ?? [])]);
    const memoryOf = (subagent: string) =>
      onDemand.filter(({ reason }) => reason.includes(`subagent ${subagent} starts`));
    return {
      launch: names(launch),
      onRead: Object.fromEntries(reads.map((read, index) => [read, names(onRead[index]?.loads ?? [])])),
      markers,
      lastMarker: markers.at(-1),
      subagents: Object.fromEntries((project.subagents ?? []).map((name) => [name, markersOf(memoryOf(name))])),
    };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

/** The same with the built library. */
export function predictByBuild(project: Case, claudeVersion: string): Promise<Observation> {
  const { explain } = createRequire(import.meta.url)('../dist/index.js') as typeof import('../src/index.ts');
  return predict(explain, project, claudeVersion);
}
