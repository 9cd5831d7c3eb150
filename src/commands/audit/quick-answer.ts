import { RULES } from '../../../rules/index.ts';
import { loadConfig } from '../../config/config.ts';
import { readBaseline } from '../../engine/baseline.ts';
import { Workspace } from '../../engine/workspace.ts';
import type { CommonOptions } from '../../types.ts';

/** Whether the configuration leaves the opt-in rules off, which read more files. Throws where an audit would. */
export function allowsQuickAnswer(options: CommonOptions): boolean {
  const workspace = new Workspace({ ...options, scope: 'project' });
  const config = loadConfig(workspace, {});
  readBaseline(workspace, undefined, true);
  return !RULES.some((rule) => (rule.group === 'deep' || rule.group === 'advice') && config.runs(rule));
}
