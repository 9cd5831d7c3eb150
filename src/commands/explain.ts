import type { Inspection } from '../engine/inspection.ts';
import { asInModel } from '../engine/named-files.ts';
import type { Load } from '../loading/load.ts';
import { outcomeOfRead, type Readable } from '../memory/read-outcome.ts';
import { toReadable } from '../memory/readable.ts';
import { whyDead, whyLoaded } from '../memory/reasons.ts';
import type { ExplainedFile, ExplainOptions, ExplainResult, LoadedFile } from '../types.ts';
import { remember } from '../util/collections.ts';
import { looksLikeGlob } from '../util/pasted-path.ts';
import { isWithin, parentOf } from '../util/paths.ts';
import { readArgument } from './explain-arguments.ts';
import { explainLines } from './explain-lines.ts';
import { explainMemoryFile } from './explain-memory-file.ts';

function noticeOfMissing(name: string): string {
  if (looksLikeGlob(name)) return `${name} was taken for the name of one file; name a file that the pattern matches.`;
  return /[/\\]$/.test(name)
    ? `${name} does not exist, and was taken for a file; for a folder, name a file in it.`
    : `${name} does not exist; this is what it would load.`;
}

export async function explain(
  inspection: Inspection,
  options: Pick<ExplainOptions, 'files' | 'text' | 'cwd'>,
): Promise<ExplainResult> {
  const { workspace } = inspection;
  const asked = (options.files ?? []).map((written) => readArgument(workspace, written, options.cwd));
  const model = await inspection.model({
    launchFolder: workspace.workingFolder,
    readsEverything: true,
    heedsAllSwitches: true,
    named: asked.map(({ path }) => path),
  });
  const { project, memory, secrets } = model;
  const { loader, release } = memory;

  const entry = (load: Load, match?: { pattern: string; reason: string }): LoadedFile => ({
    path: project.nameOf(load.path),
    level: load.level,
    reason: secrets.mask(match?.reason ?? whyLoaded(load, project, memory)),
    lines: load.sent.lineCount,
    tokens: load.sent.tokens,
    ...(load.via && { importedBy: project.nameOf(load.via.importer.path) }),
    ...(match && { pattern: secrets.mask(match.pattern) }),
    ...(options.text && { text: secrets.maskFile(load.path, load.sent.text) }),
  });
  const unloaded = (path: string, reason: string) => ({ path: project.nameOf(path), reason: secrets.mask(reason) });
  const described = new Map<Load, Readable & { load: Load }>();
  const readable = (load: Load) => remember(described, load, () => ({ ...toReadable(load, model), load }));

  const lines = await explainLines(
    inspection,
    asked.flatMap(({ written, path, line }) =>
      line !== undefined && workspace.wholeDisk.isFile(path) ? { written, path, line } : [],
    ),
  );
  const loadedByReads = new Set<string>();
  const memoryFiles: ExplainedFile[] = [];
  const onRead = asked
    .filter(({ written }) => !lines.has(written))
    .map(({ name, asRead }) => {
      const file = asInModel(workspace, memory, asRead);
      const { kind, realPath } = workspace.wholeDisk.locate(file);
      if (kind === 'folder') throw new Error(`${name} is a folder; name a file in it, which need not exist`);
      const isInside = loader.isInWorkingFolders(file);
      const where = isWithin(workspace.workingFolder, file) ? 'is linked from outside' : 'is outside';
      const asMemory = explainMemoryFile(model, file, entry);
      const denial = loader.settings.whyDenied(file) ?? loader.settings.whyDenied(realPath);
      if (asMemory) memoryFiles.push(asMemory);
      else if (denial) project.notices.add(`Claude may not read ${name}, and a refused read loads nothing: ${denial}.`);
      else if (!isInside) project.notices.add(`${name} ${where} the launch folder, so reading it loads nothing.`);
      else if (kind === 'missing') project.notices.add(noticeOfMissing(name));
      const [inForce, rules] = isInside && !denial ? [loader.candidates(parentOf(file)), memory.scoped] : [[], []];
      const { loads, notMatched } = outcomeOfRead(file, inForce.map(readable), rules.map(readable));
      for (const { memory } of loads) loadedByReads.add(memory.path).add(memory.realPath);
      return {
        file: project.nameOf(file),
        loads: loads.map(({ memory, match }) => entry(memory.load, match)),
        notMatched: notMatched.map(({ memory, reason }) => unloaded(memory.path, reason)),
      };
    });

  const dead = memory.files.filter(({ loads, path }) => loads === 'never' && !loadedByReads.has(path));
  return {
    schema: 1,
    claudeVersion: release.version,
    launch: loader.atLaunch.map((load) => entry(load)),
    onRead,
    onDemand: memory.files.filter((file) => file.loads !== 'launch' && !dead.includes(file)).map((file) => entry(file)),
    notLoaded: [
      ...dead.map((file) => unloaded(file.path, whyDead(file))),
      ...memory.unloaded.map(({ path, reason }) => unloaded(path, reason)),
    ],
    ...(lines.size > 0 && { lines: [...lines.values()] }),
    ...(memoryFiles.length > 0 && { memoryFiles }),
    notices: [...project.notices].map(secrets.mask),
  };
}
