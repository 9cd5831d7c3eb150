// Plans one new rule, and audits it before it exists.

import { toFinding } from '../../engine/findings.ts';
import { afterWrites, type FileWrite, workingSnapshot } from '../../engine/snapshots.ts';
import { isScoped } from '../../loading/load.ts';
import { faultOf } from '../../loading/pattern-faults.ts';
import { reachOf } from '../../loading/reach.ts';
import { scopeOf } from '../../loading/scope.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { whyDead } from '../../memory/reasons.ts';
import { frontmatterFor, patternsIn } from '../../scoping/paths-field.ts';
import { isReservedOnWindows, writableRulesFolder } from '../../scoping/rule-file.ts';
import type { CommonOptions, Finding } from '../../types.ts';
import { isWithin, join, nameOf, parentOf } from '../../util/paths.ts';
import { listOf } from '../../util/words.ts';
import { Auditor } from '../auditor.ts';
import { bodyFor, type Template } from './bodies.ts';

export interface NewRuleOptions extends CommonOptions {
  name: string;
  paths: readonly string[];
  template: Template;
  /** Accepts patterns that match no file. */
  force: boolean;
}

export interface NewRuleResult {
  schema: 1;
  claudeVersion: string;
  path: string;
  paths: string[];
  /** How many files it reaches; null for a rule that loads at launch. */
  files: number | null;
  examples: string[];
  /** The rules that reach just the same files. */
  sameReach: string[];
  findings: Finding[];
  notices: string[];
}

export interface NewRulePlan {
  result: NewRuleResult;
  root: string;
  changes: FileWrite[];
}

function stemOf(name: string): string {
  const stem = name.replace(/\.md$/i, '');
  const isPortable = (part: string) =>
    /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,99}$/u.test(part) && !part.endsWith('.') && !isReservedOnWindows(part);
  if (stem.split('/').every(isPortable)) return stem;
  throw new Error(`"${name}" cannot name a rule; use letters, digits and hyphens, as in api or backend/api`);
}

/** Unlike a shell glob, `src/**` also matches a `src` folder at any depth. */
function anchoringNotices({ project }: ProjectModel, patterns: readonly string[]): string[] {
  return patterns.flatMap((pattern) => {
    const folder = /^([\w.-]+)\/\*\*$/.exec(pattern)?.[1];
    if (!folder || !project.index.folders.has(folder)) return [];
    const stray = reachOf(project, [pattern], project.root)
      .map((id) => project.index.path(id))
      .find((path) => !isWithin(folder, path));
    return stray ? `${pattern} also matches ${stray}; /${pattern} matches only the top folder.` : [];
  });
}

/** How to write a pattern that is in another tool's syntax, such as `app/[id]/**`, if that matches a file. */
function repairHint({ project }: ProjectModel, text: string): string | undefined {
  const [pattern] = scopeOf([text])?.patterns ?? [];
  const fault = pattern && faultOf(pattern, project.root);
  if (!fault || reachOf(project, fault.repairs, project.root).length === 0) return undefined;
  const advice = text.includes('[') && !fault.isCertain ? `${fault.cause}, so escape them:` : 'write';
  return `${advice} --paths '${fault.repairs.join(', ')}'`;
}

function withSameReach({ memory }: ProjectModel, rule: MemoryFile): MemoryFile[] {
  const own = memory.reads.reach(rule);
  const isSame = (ids: readonly number[]) => ids.length === own.length && ids.every((id, at) => id === own[at]);
  return own.length === 0
    ? []
    : memory.files.filter((other) => other !== rule && isScoped(other) && isSame(memory.reads.reach(other)));
}

export async function planNewRule(options: NewRuleOptions): Promise<NewRulePlan> {
  const stem = stemOf(options.name);
  const patterns = patternsIn(options.paths);
  if (options.paths.length > 0 && patterns.length === 0) throw new Error('--paths needs a pattern');
  const inspection = new Auditor({ ...options, paths: [] }).inspect();
  const { workspace } = inspection;
  const snapshot = await workingSnapshot(workspace);
  const before = await inspection.model({ snapshot });
  const { project } = before;

  const rules = writableRulesFolder(project, project.root);
  // `Backend/api` goes into a folder `backend`, if the disk takes one for the other.
  const own = workspace.spelling
    .of(join(rules, `${stem}.md`))
    .split('/')
    .slice(-stem.split('/').length);
  const named = join(rules, own.join('/'));
  const folder = project.tree.locate(parentOf(named)).realPath;
  const path = join(folder, nameOf(named));
  if (project.inside(folder) === undefined) throw new Error(`${project.show(named)} leads outside the project`);
  const twin = project.tree.names(folder).find((name) => name.toLowerCase() === nameOf(path).toLowerCase());
  if (twin) throw new Error(`${project.show(join(folder, twin))} already exists`);

  const title = nameOf(stem)
    .replace(/[-_]+/g, ' ')
    .trim()
    .replace(/^./u, (first) => first.toUpperCase());
  const text = (patterns.length > 0 ? frontmatterFor(patterns) : '') + bodyFor(options.template, title);
  const changes = [{ path, bytes: Buffer.from(text) }];
  const after = await inspection.model({ snapshot: afterWrites(workspace, snapshot, changes) });
  const rule = after.memory.fileAt(path);
  const reached = reachOf(project, patterns, project.root);
  if (!options.force && (!rule || rule.loads === 'never')) {
    const reason = rule ? whyDead(rule) : after.memory.unloaded.find((skip) => skip.path === path)?.reason;
    const hints = patterns.flatMap((pattern) => repairHint(before, pattern) ?? []).map((hint) => `; ${hint}`);
    throw new Error(
      `this rule would never load${reason ? `: ${reason}` : ''}${hints.join('')}; --force writes it anyway`,
    );
  }

  const diagnostics = (await inspection.findings(after)).filter(({ realPath }) => realPath === path);
  const sameReach = rule && isScoped(rule) ? withSameReach(after, rule).map((other) => project.nameOf(other.path)) : [];
  const result: NewRuleResult = {
    schema: 1,
    claudeVersion: before.memory.release.version,
    path: project.nameOf(path),
    paths: patterns,
    files: patterns.length > 0 ? reached.length : null,
    examples: reached.slice(0, 3).map((id) => project.nameOf(project.absolute(project.index.path(id)))),
    sameReach,
    findings: diagnostics.map(toFinding),
    notices: [
      ...project.notices,
      ...anchoringNotices(before, patterns),
      ...(sameReach.length > 0 ? [`The same files already load ${listOf(sameReach)}; the text could go there.`] : []),
      ...(project.isUnlisted(path) ? [`Git ignores ${project.show(path)}, so others will not get it.`] : []),
    ],
  };
  return { result, root: workspace.root, changes };
}
