// Plans the split of one memory file, and tries the plan on the model of the loader.

import fileLength from '../../../rules/file-length.ts';
import tokenBudget from '../../../rules/token-budget.ts';
import { homeFolderOf } from '../../claims/document.ts';
import { type Diagnostic, toFinding } from '../../engine/findings.ts';
import type { Inspection } from '../../engine/inspection.ts';
import { asInModel } from '../../engine/named-files.ts';
import { afterWrites, type FileWrite, workingSnapshot } from '../../engine/snapshots.ts';
import { isScoped, rootOf } from '../../loading/load.ts';
import { reachOf } from '../../loading/reach.ts';
import { type Outline, outlineOf } from '../../markdown/outline.ts';
import { afterRead } from '../../memory/cost.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { frontmatterFor } from '../../scoping/paths-field.ts';
import { writableRulesFolder } from '../../scoping/rule-file.ts';
import type { CommonOptions, Finding } from '../../types.ts';
import { groupBy, maxBy } from '../../util/collections.ts';
import { isAbsolute, join, nameOf } from '../../util/paths.ts';
import { Auditor } from '../auditor.ts';
import { choicesOf, type SectionNames } from './choices.ts';
import { additionTo, type ExistingRule, existingRuleFor } from './existing-rules.ts';
import { groupIntoRules, type NewRule } from './grouping.ts';
import { levelOf, lineEndOf, moveText } from './move-text.ts';
import { propose, tokensIn } from './proposal.ts';

export interface SplitOptions extends CommonOptions, SectionNames {
  file: string;
  /** Add to an existing rule with the same reach, where there is one. */
  append?: boolean;
}

export interface Cost {
  launch: number;
  /** Of the launch plus one read, over the files of the project. */
  median: number;
  max: number;
}

export interface SplitResult {
  schema: 1;
  claudeVersion: string;
  file: string;
  written: boolean;
  /** `rule` is null for a section that stays. `reason` is the evidence for its scope, or why it stays. */
  sections: { title: string; line: number; endLine: number; tokens: number; rule: string | null; reason: string }[];
  rules: {
    path: string;
    paths: string[];
    files: number;
    tokens: number;
    /** Whether the rule exists, and gets the text at its end. */
    appended: boolean;
    /** The existing rule with the same reach or nearly so. `sharedFiles` of the `neededFiles` load it. */
    existing: { path: string; files: number; sharedFiles: number; neededFiles: number } | null;
  }[];
  before: Cost;
  after: Cost;
  /** The errors and warnings that an audit would gain. */
  findings: Finding[];
  notices: string[];
}

export interface SplitPlan {
  result: SplitResult;
  root: string;
  changes: FileWrite[];
}

type PlacedRule = NewRule & { path: string; existing: ExistingRule | undefined; appendTo?: MemoryFile };

/** The level of the main sections of a rule, under its title. */
const SECTION_LEVEL = 2;

function fileToSplit({ project, memory }: ProjectModel, path: string, name: string): MemoryFile {
  const file = memory.fileAt(path);
  if (!file) throw new Error(`${name} is not a file that Claude Code loads; memlint explain lists those`);
  const { document, content } = file;
  if (file.level !== 'project' || file.kind === 'index')
    throw new Error(`${name} is not the project's shared memory, and its text would end up in shared rules`);
  if (project.inside(content.realPath) === undefined) throw new Error(`${name} leads outside the project`);
  if (document.encoding !== 'utf8') throw new Error(`${name} is not UTF-8; convert it first`);
  if (!file.isProse) throw new Error(`${name} is not Markdown`);
  if (document.overLimit) throw new Error(`${name} cannot be split: ${document.overLimit}`);
  if (isScoped(file)) throw new Error(`${name} already has a scope`);
  const homes = memory.files.filter((other) => other.content === content).map((other) => homeFolderOf(project, other));
  if (file.loads !== 'launch' && new Set(homes).size > 1)
    throw new Error(`${name} loads for several folders, and the rules could serve only one`);
  return file;
}

/** Gives each rule a name that is free, in any letter case, or with `append` the existing rule that suits it. */
function place(
  model: ProjectModel,
  rules: readonly NewRule[],
  home: string,
  outline: Outline,
  append: boolean,
): PlacedRule[] {
  if (rules.length === 0) return [];
  const folder = writableRulesFolder(model.project, home);
  const taken = new Set(model.project.tree.names(folder).map((name) => name.toLowerCase()));
  const placed = rules.map((rule): PlacedRule => {
    const existing = existingRuleFor(model, rule, { home, folder, outline });
    if (existing && append) return { ...rule, existing, path: existing.file.path, appendTo: existing.file };
    let name = `${rule.stem}.md`;
    for (let number = 2; taken.has(name); number += 1) name = `${rule.stem}-${number}.md`;
    taken.add(name);
    return { ...rule, existing, path: join(folder, name) };
  });
  // Two planned rules may suit one existing rule.
  return [...groupBy(placed, ({ path }) => path).values()].flatMap((same) =>
    same[0] ? { ...same[0], sections: same.flatMap(({ sections }) => sections) } : [],
  );
}

/** Replaces the text of a file, and keeps its BOM. */
function rewrite({ project }: ProjectModel, { content, document }: MemoryFile, text: string): FileWrite {
  const path = content.realPath;
  const previous = project.tree.read(path);
  const mark = previous.toString().startsWith('\uFEFF') ? '\uFEFF' : '';
  if (previous.toString() !== mark + document.source.raw)
    throw new Error(`${project.show(path)} changed while it was read`);
  return { path, bytes: Buffer.from(mark + text), previous };
}

function changesFor(model: ProjectModel, file: MemoryFile, outline: Outline, rules: PlacedRule[]): FileWrite[] {
  if (rules.length === 0) return [];
  const { project } = model;
  const { realPath: path, imports, document } = file.content;
  const { source } = document;
  const relativeImports = imports.flatMap(({ start, end, written, target }) =>
    target && project.tree.isFile(target) && !isAbsolute(written) && !written.startsWith('~/')
      ? { start, end, target }
      : [],
  );
  const texts = moveText(
    { path, source, outline, imports: relativeImports },
    rules.flatMap(({ path: to, sections, appendTo }) =>
      sections.map((section) => ({
        start: section.start,
        end: section.end,
        to,
        // A subsection would otherwise read as a part of the rule's last section.
        rise: appendTo ? Math.max(0, levelOf(source, section) - SECTION_LEVEL) : 0,
      })),
    ),
  );
  return [
    ...rules.map(({ path, patterns, appendTo }) => {
      const text = texts.get(path) ?? '';
      return appendTo
        ? rewrite(model, appendTo, appendTo.document.source.raw + additionTo(appendTo, text))
        : { path, bytes: Buffer.from(frontmatterFor(patterns, lineEndOf(source)) + text) };
    }),
    rewrite(model, file, texts.get(path) ?? ''),
  ];
}

/** A finding that only moves with its text is not new. */
async function gainedFindings(
  before: ProjectModel,
  after: ProjectModel,
  inspection: Inspection,
): Promise<Diagnostic[]> {
  const keyOf = ({ rule, value, path }: Diagnostic) => {
    // The budget is the project's, whichever file its finding points at.
    if (rule === tokenBudget.id) return rule;
    return `${rule} ${rule === fileLength.id || !value ? path : value.replace(/^@?(?:\.{1,2}\/)*/, '')}`;
  };
  const known = groupBy(await inspection.findings(before), keyOf);
  const found = await inspection.findings(after);
  const isOld = (finding: Diagnostic) => known.get(keyOf(finding))?.some(({ path }) => path === finding.path);
  return [...found.filter(isOld), ...found.filter((finding) => !isOld(finding))].filter(
    (finding) => !known.get(keyOf(finding))?.pop() && finding.severity !== 'info',
  );
}

function noticesFor({ project, memory }: ProjectModel, file: MemoryFile, isMoving: boolean): string[] {
  const { realPath } = file.content;
  const name = project.show(realPath);
  const imported = maxBy(
    memory.prose.filter(({ via }) => via?.importer.content === file.content),
    ({ sent }) => sent.tokens,
  );
  return [
    isMoving &&
      realPath !== file.path &&
      `${project.show(file.path)} links to ${name}, so that is the file that changes.`,
    isMoving &&
      nameOf(realPath) === 'AGENTS.md' &&
      `Other agents read ${name} but not .claude/rules, so they lose what moves.`,
    imported &&
      imported.sent.tokens > file.sent.tokens &&
      `${name} imports the larger ${project.show(imported.path)}; run memlint split on that too.`,
  ].filter((notice) => typeof notice === 'string');
}

export async function planSplit(options: SplitOptions): Promise<SplitPlan> {
  const inspection = new Auditor({ ...options, paths: [options.file] }).inspect();
  const { workspace } = inspection;
  const snapshot = await workingSnapshot(workspace);
  const before = await inspection.model({ snapshot });
  const { project, secrets } = before;
  const file = fileToSplit(before, asInModel(workspace, before.memory, workspace.paths[0] ?? ''), options.file);
  const { document } = file;
  const { source } = document;

  const outline = outlineOf(source.text, document.bodyStart);
  const verdicts = propose(project, file, outline.sections, choicesOf(options, outline.sections, source));
  const home = project.absolute(homeFolderOf(project, file));
  const rules = place(before, groupIntoRules(verdicts, source, secrets.mask), home, outline, !!options.append);
  const changes = changesFor(before, file, outline, rules);
  const after =
    rules.length > 0 ? await inspection.model({ snapshot: afterWrites(workspace, snapshot, changes) }) : before;

  const notices = noticesFor(before, file, rules.length > 0);
  for (const { path, patterns } of rules) {
    const loads = after.memory.fileAt(path)?.loads;
    if (loads === 'never')
      throw new Error(`no file matches ${secrets.mask(patterns.join(', '))}, so that rule would never load`);
    if (!loads) {
      const skip = after.memory.unloaded.find((other) => other.path === path);
      throw new Error(`${project.show(path)} would never load${skip ? `: ${skip.reason}` : ''}`);
    }
  }
  const ignored = rules.find(({ path }) => project.isUnlisted(path));
  if (ignored && !project.isUnlisted(rootOf(file).path))
    notices.push(
      `Git ignores ${project.show(ignored.path)}; add the new rules with git add -f, or others lose their text.`,
    );

  // The new rule files are left out of the median, which they would shift in a small project.
  const costOf = ({ memory, project: { index } }: ProjectModel): Cost => {
    const { median, max } = afterRead(memory, (id) => project.index.hasFile(index.path(id)));
    return { launch: memory.launchTokens, median, max };
  };
  const diagnostics = rules.length > 0 ? await gainedFindings(before, after, inspection) : [];
  const ruleOf = new Map(rules.flatMap(({ path, sections }) => sections.map((one) => [one, project.nameOf(path)])));
  const result: SplitResult = {
    schema: 1,
    claudeVersion: before.memory.release.version,
    file: project.nameOf(file.content.realPath),
    written: false,
    sections: verdicts.map(({ section, scope }) => ({
      title: secrets.mask(section.title),
      line: source.lineOf(section.start),
      endLine: source.lineOf(section.end - 1),
      tokens: tokensIn(document, section),
      rule: ruleOf.get(section) ?? null,
      reason: secrets.mask(scope.kind === 'none' ? scope.reason : scope.evidence),
    })),
    rules: rules.map(({ path, patterns, existing, appendTo }) => {
      const neededFiles = reachOf(project, patterns, home).length;
      return {
        path: project.nameOf(path),
        paths: appendTo?.patterns.map(({ text }) => secrets.mask(text)) ?? patterns,
        files: appendTo && existing ? existing.files : neededFiles,
        tokens: after.memory.fileAt(path)?.sent.tokens ?? 0,
        appended: !!appendTo,
        existing: existing
          ? {
              path: project.nameOf(existing.file.path),
              files: existing.files,
              sharedFiles: existing.sharedFiles,
              neededFiles,
            }
          : null,
      };
    }),
    before: costOf(before),
    after: costOf(after),
    findings: diagnostics.map(toFinding),
    notices: [...project.notices, ...notices],
  };
  return { result, root: workspace.root, changes };
}
