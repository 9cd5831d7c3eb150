import { resolve } from 'node:path';
import { auditAllProjects as auditAll } from '../commands/all-projects/all-projects.ts';
import { renderAllProjects } from '../report/all-projects.ts';
import { renderJson } from '../report/json.ts';
import type { AuditOptions } from '../types.ts';
import { count } from '../util/words.ts';
import type { Flag } from './command.ts';
import type { Flags } from './flags.ts';
import { currentTerminal, print, tell, withProgress } from './io.ts';

export const ALL_PROJECTS_FLAG: Flag = ['--all-projects', "Check your own memory, and every project's auto memory"];

const COMPANIONS = ['format', 'quiet', 'max-warnings', 'rule', 'advice', 'config', 'claude-version'];

export async function auditAllProjects(
  paths: readonly string[],
  flags: Flags,
  auditFlags: readonly Flag[],
  rules: AuditOptions['rules'],
): Promise<number> {
  if (paths.length > 0) throw new Error('--all-projects finds the projects itself, so it takes no paths');
  const misfit = auditFlags
    .map(([syntax]) => syntax.slice(2).split(' ', 1)[0] ?? '')
    .find(
      (name) =>
        !['all-projects', 'no-cache'].includes(name) &&
        !COMPANIONS.includes(name) &&
        (flags.text(name) ?? 'false') !== 'false',
    );
  if (misfit) throw new Error(`--${misfit} does not go with --all-projects, which takes --${COMPANIONS.join(', --')}`);
  const format = flags.text('format') ?? 'text';
  if (format !== 'text' && format !== 'json') throw new Error(`--all-projects prints text or json, not "${format}"`);
  const mostWarnings = flags.wholeNumber('max-warnings') ?? Infinity;
  const { config, claudeVersion } = flags.common;
  const [quiet, advice] = [flags.isSet('quiet'), flags.isSet('advice')];
  const result = await withProgress((progress) =>
    auditAll({ config: config && resolve(config), claudeVersion, rules, quiet, advice, progress }),
  );
  const { notices, summary } = result;
  if (!quiet) for (const notice of notices) tell(notice);
  else if (notices.length > 0) tell(`--quiet hides ${count(notices.length, 'notice')}.`);
  print(format === 'json' ? renderJson(result) : renderAllProjects(result, currentTerminal()));
  return summary.errors > 0 || summary.warnings + summary.stranded > mostWarnings ? 1 : 0;
}
