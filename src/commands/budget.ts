// Where the tokens of memory go.

import { isScoped } from '../loading/load.ts';
import { outlineOf } from '../markdown/outline.ts';
import { afterRead, type Spread, spreadOf, type Tally } from '../memory/cost.ts';
import { type ExtrasCost, extrasCost } from '../memory/extras-cost.ts';
import type { MemoryFile } from '../memory/memory-file.ts';
import type { ProjectModel } from '../memory/project-model.ts';
import type { CommonOptions, Level } from '../types.ts';
import { groupBy, remember, sum } from '../util/collections.ts';
import { Auditor } from './auditor.ts';
import { propose, tokensIn } from './split/proposal.ts';

export interface BudgetSection {
  title: string;
  line: number;
  tokens: number;
}

export interface BudgetResult {
  schema: 1;
  claudeVersion: string;
  launch: {
    tokens: number;
    levels: { level: Level; tokens: number }[];
    files: { path: string; level: Level; tokens: number; importedBy?: string; sections: BudgetSection[] }[];
  };
  /** What every launch holds besides memory: descriptions, and the output style. No other figure includes it. */
  extras: ExtrasCost;
  /** The launch plus the reading of one file. */
  onRead: Spread & {
    folders: (Spread & { path: string })[];
    /** `files` counts the files that load the same memory as `path`, itself included. */
    costliest: { path: string; files: number; tokens: number; loads: string[] }[];
  };
  /** The memory that waits for a read. `paths` is empty for a file that its folder brings in. */
  rules: { path: string; paths: string[]; tokens: number; files: number }[];
  /** The launch text that concerns one part of the repository. */
  scopable: { tokens: number; share: number; sections: (BudgetSection & { file: string; paths: string[] })[] };
  notices: string[];
}

const COSTLIEST = 10;

const byTokens = (a: { tokens: number }, b: { tokens: number }) => b.tokens - a.tokens;

function perTopFolder({ project, memory }: ProjectModel): BudgetResult['onRead']['folders'] {
  const { launchTokens } = memory;
  const tallies = new Map<string, Tally[]>();
  const topOf = (id: number) => {
    const path = project.index.path(id);
    return path.slice(0, Math.max(0, path.indexOf('/')));
  };
  for (const { fileIds, tokens } of memory.reads.groups) {
    for (const [folder, ids] of groupBy(fileIds, topOf))
      remember(tallies, folder, () => []).push({ files: ids.length, tokens: launchTokens + tokens });
  }
  return [...tallies]
    .map(([folder, own]) => ({ path: project.nameOf(project.absolute(folder)), ...spreadOf(own) }))
    .sort((a, b) => b.median - a.median || b.max - a.max || b.files - a.files);
}

function launchFile({ project, secrets }: ProjectModel, file: MemoryFile) {
  const { document, sent } = file;
  const { source } = document;
  const isOutlined = file.isProse && !document.overLimit;
  const sections = isOutlined ? outlineOf(source.text, document.bodyStart).sections : [];
  // Only the start of an index loads.
  const end = sent === document.sent ? source.text.length : source.lineSpan(sent.fileLine(sent.lines.length)).end;
  const entry = (section: (typeof sections)[number]): BudgetSection => ({
    title: secrets.maskFile(file.path, section.title),
    line: source.lineOf(section.start),
    tokens: tokensIn(document, { start: section.start, end: Math.min(section.end, end) }),
  });
  const path = project.nameOf(file.path);
  const canSplit = file.level === 'project' && project.inside(file.content.realPath) !== undefined;
  const verdicts = canSplit && sections.length > 0 ? propose(project, file, sections) : [];
  return {
    file: {
      path,
      level: file.level,
      tokens: sent.tokens,
      ...(file.via && { importedBy: project.nameOf(file.via.importer.path) }),
      sections: sections.filter(({ start }) => start < end).map(entry),
    },
    scopable: verdicts.flatMap(({ section, scope }) =>
      scope.kind === 'none' ? [] : { file: path, ...entry(section), paths: scope.patterns },
    ),
  };
}

export async function budget(options: CommonOptions = {}): Promise<BudgetResult> {
  const model = await new Auditor(options).inspect().model();
  const { project, memory, secrets } = model;
  const { launchTokens, reads } = memory;
  const launch = memory.files.filter(({ loads }) => loads === 'launch').map((file) => launchFile(model, file));
  const files = launch.map(({ file }) => file);
  const scopable = launch.flatMap((entry) => entry.scopable).sort(byTokens);
  const scopableTokens = Math.min(
    launchTokens,
    sum(scopable, ({ tokens }) => tokens),
  );
  const isForSubagent = new Set(memory.loader.forSubagents.map(({ path }) => path));
  return {
    schema: 1,
    claudeVersion: memory.release.version,
    launch: {
      tokens: launchTokens,
      levels: [...groupBy(files, ({ level }) => level)].map(([level, own]) => ({
        level,
        tokens: sum(own, ({ tokens }) => tokens),
      })),
      files,
    },
    extras: extrasCost(model, (path) => project.nameOf(path)),
    onRead: {
      ...afterRead(memory),
      folders: perTopFolder(model),
      costliest: reads.groups
        .filter(({ tokens }) => tokens > 0)
        .sort(byTokens)
        .slice(0, COSTLIEST)
        .map(({ fileIds, tokens, loads }) => {
          // An ordinary file makes a better example of a read than the folder's own CLAUDE.md.
          const paths = fileIds.slice(0, 20).map((id) => project.absolute(project.index.path(id)));
          return {
            path: project.nameOf(paths.find((path) => !memory.fileAt(path)) ?? paths[0] ?? ''),
            files: fileIds.length,
            tokens: launchTokens + tokens,
            loads: loads.map(({ path }) => project.nameOf(path)),
          };
        }),
    },
    rules: memory.files
      .filter(({ loads, path }) => loads !== 'launch' && !isForSubagent.has(path))
      .map((file) => ({
        path: project.nameOf(file.path),
        paths: isScoped(file) ? (file.content.scope?.patterns ?? []).map(({ text }) => secrets.mask(text)) : [],
        tokens: file.sent.tokens,
        files: sum(reads.groupsLoading(file.content.realPath), ({ fileIds }) => fileIds.length),
      }))
      .sort((a, b) => b.files * b.tokens - a.files * a.tokens),
    scopable: {
      tokens: scopableTokens,
      share: launchTokens && Math.round((scopableTokens / launchTokens) * 1000) / 1000,
      sections: scopable,
    },
    notices: [...project.notices],
  };
}
