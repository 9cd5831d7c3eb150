import type { Inspection } from '../engine/inspection.ts';
import type { Workspace } from '../engine/workspace.ts';
import { isScoped, type Load } from '../loading/load.ts';
import { patternMatching } from '../loading/scope.ts';
import { whyDead, whyLoaded, whyNotMatched } from '../memory/reasons.ts';
import type { ExplainedFile, ExplainOptions, ExplainResult, LoadedFile } from '../types.ts';
import { below, fromNative, isWithin, join, resolve } from '../util/paths.ts';
import { explainLines, linePlaceOf } from './explain-lines.ts';
import { explainMemoryFile } from './explain-memory-file.ts';

/** The client goes by a file's name and not by where its links lead, so only the way to the launch folder is resolved. */
function asRead({ workingFolder, wholeDisk, env }: Workspace, written: string, cwd: string | undefined): string {
  const path = resolve(workingFolder, fromNative(written));
  const alias = [cwd, env.PWD]
    .flatMap((folder) => (folder ? resolve(workingFolder, fromNative(folder)) : []))
    .find((folder) => isWithin(folder, path) && wholeDisk.locate(folder).realPath === workingFolder);
  return alias && !isWithin(workingFolder, path) ? join(workingFolder, below(alias, path) ?? '') : path;
}

export async function explain(
  inspection: Inspection,
  options: Pick<ExplainOptions, 'files' | 'text' | 'cwd'>,
): Promise<ExplainResult> {
  const { workspace } = inspection;
  const asked = options.files ?? [];
  const model = await inspection.model({
    launchFolder: workspace.workingFolder,
    readsEverything: true,
    heedsAllSwitches: true,
    named: asked.map((written) => workspace.resolve(written)),
  });
  const { project, memory, secrets } = model;
  const { loader, release } = memory;

  const entry = (load: Load, readFile?: string): LoadedFile => {
    const { scope } = load.content;
    const matched =
      readFile && scope && isScoped(load) ? patternMatching(scope, below(load.base ?? '', readFile) ?? '') : undefined;
    return {
      path: project.nameOf(load.path),
      level: load.level,
      reason: matched ? `matches ${matched.text}` : whyLoaded(load, project, memory),
      lines: load.sent.lineCount,
      tokens: load.sent.tokens,
      ...(load.via && { importedBy: project.nameOf(load.via.importer.path) }),
      ...(matched && { pattern: matched.text }),
      ...(options.text && { text: secrets.maskFile(load.path, load.sent.text) }),
    };
  };

  const lines = await explainLines(
    inspection,
    asked.flatMap((written) => linePlaceOf(workspace, written) ?? []),
  );
  const loadedByReads = new Set<string>();
  const memoryFiles: ExplainedFile[] = [];
  const onRead = asked
    .filter((written) => !lines.has(written))
    .map((written) => {
      const file = asRead(workspace, written, options.cwd);
      const { kind } = workspace.wholeDisk.locate(file);
      if (kind === 'folder') throw new Error(`${written} is a folder; name a file in it, which need not exist`);
      const isInside = loader.isInWorkingFolders(file);
      const where = isWithin(workspace.workingFolder, file) ? 'is linked from outside' : 'is outside';
      const asMemory = explainMemoryFile(model, file, entry);
      if (asMemory) memoryFiles.push(asMemory);
      else if (!isInside) project.notices.add(`${written} ${where} the launch folder, so reading it loads nothing.`);
      else if (kind === 'missing') project.notices.add(`${written} does not exist; this is what it would load.`);
      const loads = loader.onRead(file);
      const paths = new Set(loads.flatMap(({ path, content }) => [path, content.realPath]));
      for (const path of paths) loadedByReads.add(path);
      const notMatched = memory.files
        .filter((other) => isInside && isScoped(other) && !paths.has(other.path) && other.path !== file)
        .map((other) => ({ path: project.nameOf(other.path), reason: whyNotMatched(other, file, project) }));
      return { file: project.nameOf(file), loads: loads.map((load) => entry(load, file)), notMatched };
    });

  const dead = memory.files.filter(({ loads, path }) => loads === 'never' && !loadedByReads.has(path));
  return {
    schema: 1,
    claudeVersion: release.version,
    launch: loader.atLaunch.map((load) => entry(load)),
    onRead,
    onDemand: memory.files.filter((file) => file.loads !== 'launch' && !dead.includes(file)).map((file) => entry(file)),
    notLoaded: [...dead.map((file) => ({ path: file.path, reason: whyDead(file) })), ...memory.unloaded].map(
      ({ path, reason }) => ({
        path: project.nameOf(path),
        reason,
      }),
    ),
    ...(lines.size > 0 && { lines: [...lines.values()] }),
    ...(memoryFiles.length > 0 && { memoryFiles }),
    notices: [...project.notices].map(secrets.mask),
  };
}
