// `explain MEMORY-FILE`: whether and when the file itself loads, for which files, and at what cost.
import { isScoped, type Load, type Skip } from '../loading/load.ts';
import { faultOf } from '../loading/pattern-faults.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import { whyDead } from '../memory/reasons.ts';
import { filesMatching, mayMatchUnlisted } from '../repository/globs.ts';
import type { ExplainedFile, LoadedFile } from '../types.ts';
import { isWithin, parentOf } from '../util/paths.ts';

const MEMORY_NAME = /\/(?:CLAUDE(?:\.local)?\.md|AGENTS\.md|MEMORY\.md|\.claude\/rules\/.+\.md)$/;
const EXAMPLES = 3;

type Answer = Pick<ExplainedFile, 'loads' | 'reason'> & Partial<ExplainedFile>;

function patternsOf({ project, secrets }: ProjectModel, file: MemoryFile): ExplainedFile['patterns'] {
  const { base = '', patterns } = file;
  return patterns.map((pattern, index) => {
    const upTo = (end: number) =>
      filesMatching(
        project,
        patterns.slice(0, end).flatMap(({ globs }) => globs),
        base,
      );
    // What a `!` pattern takes away depends on the patterns before it.
    const left = new Set(pattern.isNegation ? upTo(index + 1) : []);
    const ids = pattern.isNegation
      ? upTo(index).filter((id) => !left.has(id))
      : filesMatching(project, pattern.globs, base);
    const fault = ids.length === 0 ? faultOf(pattern, base) : undefined;
    const isOpen =
      ids.length === 0 && !pattern.isNegation && pattern.globs.some((glob) => mayMatchUnlisted(project, glob, base));
    const note = fault?.isCertain
      ? fault.cause
      : isOpen && 'it may match files that are not listed, such as ignored ones';
    return {
      pattern: secrets.mask(pattern.text),
      files: ids.length,
      examples: ids.slice(0, EXAMPLES).map((id) => project.nameOf(project.absolute(project.index.path(id)))),
      ...(note && { note }),
    };
  });
}

const isImportOf = (path: string, { via }: Pick<Load, 'via'>): boolean =>
  !!via && (via.importer.path === path || isImportOf(path, via.importer));

function loaded(model: ProjectModel, file: MemoryFile, entry: (load: Load) => LoadedFile): Answer {
  const { project, memory } = model;
  const { reason, lines, tokens, text } = entry(file);
  return {
    loads: file.loads,
    reason: file.loads === 'never' ? whyDead(file) : reason,
    lines,
    tokens,
    ...(file.loads === 'on-read' && !file.subagent && { reach: memory.reach(file).length }),
    patterns: isScoped(file) ? patternsOf(model, file) : [],
    imports: memory.files.filter((other) => isImportOf(file.path, other)).map((other) => entry(other)),
    skippedImports: memory.unloaded
      .filter((skip) => isImportOf(file.path, skip))
      .map((skip) => ({ path: project.nameOf(skip.path), reason: skip.reason })),
    ...(text !== undefined && { text }),
  };
}

function skipped({ project }: ProjectModel, { reason, via, shouldBe, remedy }: Skip): Answer {
  const advice = remedy ?? (shouldBe && `move it to ${project.show(shouldBe)}`);
  return {
    loads: 'never',
    reason: via ? `${project.show(via.importer.path)} imports it, but ${reason}` : reason,
    ...(advice && { remedy: advice }),
  };
}

function topic({ project, memory }: ProjectModel, path: string): Answer | undefined {
  const index = memory.files.find((file) => file.kind === 'index' && parentOf(file.path) === parentOf(path));
  const sent = index && memory.topicsOf(index).get(path)?.sent;
  if (!index || !sent) return undefined;
  const reason = `it is a topic file, and only its index ${project.show(index.path)} loads`;
  return { loads: 'on-request', reason, lines: sent.lineCount, tokens: sent.tokens };
}

function outOfReach({ project }: ProjectModel, path: string): Answer | undefined {
  if (!MEMORY_NAME.test(path) || !project.tree.isFile(path)) return undefined;
  const reason = path.endsWith('/MEMORY.md')
    ? 'it is not the auto-memory index of this project, nor that of a subagent'
    : isWithin(project.folders.workingFolder, path)
      ? 'a launch in this folder does not reach it'
      : 'it is outside the launch folder; run memlint explain in the folder that it is for';
  return { loads: 'never', reason };
}

/** Undefined for a file that is no memory and does not look like it. */
export function explainMemoryFile(
  model: ProjectModel,
  path: string,
  entry: (load: Load) => LoadedFile,
): ExplainedFile | undefined {
  const { project, memory } = model;
  const file = memory.files.find((known) => known.path === path) ?? memory.fileAt(path);
  const skip = memory.unloaded.find((known) => known.path === path);
  const answer = file
    ? loaded(model, file, entry)
    : skip
      ? skipped(model, skip)
      : (topic(model, path) ?? outOfReach(model, path));
  if (!answer) return undefined;
  const { loads, reason, ...details } = answer;
  const alias = file && file.path !== path ? `it is the same file as ${project.show(file.path)}: ` : '';
  const empty = { lines: 0, tokens: 0, patterns: [], imports: [], skippedImports: [] };
  return { path: project.nameOf(path), loads, reason: model.secrets.mask(alias + reason), ...empty, ...details };
}
