import type { NewRuleResult } from '../commands/new/new-rule.ts';
import { count } from '../util/words.ts';
import { briefFindings } from './brief-findings.ts';
import { hanging, type Terminal } from './terminal-text.ts';

function reachOf({ files, examples }: NewRuleResult): string {
  if (files === null) return 'It has no paths, so it loads at every launch.';
  if (files === 0) return 'It reaches no listed file.';
  return `It reaches ${count(files, 'file')}${files > examples.length ? ', such as' : ':'} ${examples.join(', ')}.`;
}

export function renderNewRule(result: NewRuleResult, terminal: Terminal): string {
  const { colors, width } = terminal;
  const lines = [
    ...hanging('', `Wrote ${result.path}.`, width, colors.bold),
    ...hanging('', reachOf(result), width),
    ...(result.findings.length > 0
      ? briefFindings(result.findings, terminal)
      : hanging('', 'The audit finds no problems in it.', width, colors.green)),
  ];
  return `${lines.join('\n')}\n`;
}
