// Why a file loads, and why a rule never does, in words.

import { findIgnoredScope } from '../loading/ignored-scope.ts';
import { isScoped, type Load } from '../loading/load.ts';
import { faultOf } from '../loading/pattern-faults.ts';
import type { Project } from '../repository/project.ts';
import { isWithin, parentOf } from '../util/paths.ts';
import { count, listOf } from '../util/words.ts';
import type { Memory } from './memory.ts';

const patternsOf = (load: Load) => listOf(load.content.scope?.patterns.map(({ text }) => text) ?? []);

function howItLoads(load: Load, project: Project, memory: Memory): string {
  const { via, kind, level, folder, path, subagent } = load;
  if (subagent && memory.atLaunch.some((other) => other.path === path))
    return `the memory of ${subagent}, which the agent setting makes the main agent`;
  if (kind === 'index') return subagent ? `loads when the subagent ${subagent} starts` : 'auto-memory index';
  if (kind === 'setting') return "the organisation's claudeMd setting";
  const scope = isScoped(load) ? `for files matching ${patternsOf(load)}` : '';
  if (via) {
    const line = via.importer.content.document.source.lineOf(via.site.start);
    const isEarly = isScoped(via.importer) && !scope && !folder;
    const imported = `imported by ${project.show(via.importer.path)}:${line}`;
    return isEarly
      ? `${imported}, whose paths do not hold its imports back`
      : [imported, scope].filter(Boolean).join(', ');
  }
  if (scope) return scope;
  if (folder) return `for files in ${project.show(folder)}/`;
  if (kind === 'agents') return 'AGENTS.md, which no CLAUDE.md switches off';
  if (kind === 'rule') {
    const ignored = findIgnoredScope(load);
    return ignored ? `its scope is ignored: ${ignored.cause}` : 'rule without paths';
  }
  if (level === 'managed') return "the organisation's instructions";
  if (level === 'user') return 'your instructions for every project';
  const what = level === 'local' ? 'your instructions for this project' : 'project instructions';
  const { cwd } = memory.loader.launch;
  const owner = parentOf(path).replace(/\/\.claude$/, '');
  if (owner === cwd || parentOf(path) === cwd) return what;
  return `${what}, from ${isWithin(owner, cwd) ? 'a parent' : 'an added'} folder`;
}

export function whyLoaded(load: Load, project: Project, memory: Memory): string {
  const whole = load.content.document.sent;
  const lost = whole.lineCount - load.sent.lineCount;
  const cut = whole === load.sent ? '' : `; cut short${lost > 0 ? ` by ${count(lost, 'line')}` : ''}`;
  return howItLoads(load, project, memory) + cut;
}

export const whyDead = (load: Load): string => {
  const fault = load.content.scope?.patterns
    .map((pattern) => faultOf(pattern, load.base ?? ''))
    .find((found) => found?.isCertain);
  return `no file matches ${patternsOf(load)}${fault ? `: ${fault.cause}` : ''}`;
};
