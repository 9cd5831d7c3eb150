import { readBaseline } from '../../engine/baseline.ts';
import type { CommonOptions } from '../../types.ts';
import { Auditor } from '../auditor.ts';

/** Whether no opt-in rule is on that an edit of any file could affect. Throws where an audit would. */
export function allowsQuickAnswer(options: CommonOptions): boolean {
  const { workspace, config } = new Auditor({ ...options, scope: 'project' }).inspect();
  readBaseline(workspace, undefined, true);
  return !config.rules.some(
    (rule) =>
      (rule.group === 'deep' || rule.group === 'advice') && rule.needs?.includes('sources') && config.runs(rule),
  );
}
