import type { Audit } from '../../commands/audit/audit.ts';
import { needsAttention } from '../../engine/findings.ts';
import { groupBy } from '../../util/collections.ts';
import { digits } from '../../util/words.ts';
import { worstFirst } from '../scorecard.ts';
import type { PageVerdict } from './data.ts';

/** The scorecard's rows. `freshnessReason` lists rule ids, so a file with findings gets the rules' summaries instead. */
export function describeVerdicts(audit: Audit, absolute: (name: string) => string): PageVerdict[] {
  const { project, config, all, result } = audit;
  const serious = groupBy(all.filter(needsAttention), ({ realPath }) => realPath);
  return worstFirst(result.files).map(({ freshnessReason, ...file }) => {
    const path = absolute(file.path);
    const findings = serious.get(project.tree.locate(path).realPath) ?? serious.get(path) ?? [];
    const byRule = groupBy(findings, ({ rule }) => rule);
    const reasons = config.rules
      .filter(({ freshness }) => file.freshness !== 'stale' || freshness === 'stale')
      .flatMap(({ id, summary }) => {
        const times = byRule.get(id)?.length ?? 0;
        return times === 0 ? [] : summary.replaceAll('`', '') + (times > 1 ? ` (${digits(times)} times)` : '');
      });
    return { ...file, path: project.show(path), reasons: reasons.length > 0 ? reasons : [freshnessReason] };
  });
}
