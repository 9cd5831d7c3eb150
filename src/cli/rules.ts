import { RULES } from '../../rules/index.ts';
import { renderRule, renderRuleList } from '../report/rule-docs.ts';
import { nearest } from '../util/nearest.ts';
import type { Command } from './command.ts';
import { currentTerminal, print } from './io.ts';

export const rulesCommand: Command = {
  usage: 'rules [id]',
  description: 'List the rules, or explain one with examples',
  flags: [],
  run([id]) {
    const rule = RULES.find((known) => known.id === id);
    if (id !== undefined && !rule)
      throw new Error(
        `there is no rule "${id}"; did you mean ${nearest(
          id,
          RULES.map((known) => known.id),
        )}?`,
      );
    print(rule ? renderRule(rule, currentTerminal()) : renderRuleList(RULES, currentTerminal()));
    return 0;
  },
};
