import { RULES } from '../../rules/index.ts';
import { ruleNamed } from '../config/config.ts';
import { renderRule, renderRuleList } from '../report/rule-docs.ts';
import type { Command } from './command.ts';
import { currentTerminal, print } from './io.ts';

export const rulesCommand: Command = {
  usage: 'rules [id]',
  description: 'List the rules, or explain one with examples',
  flags: [],
  run([id]) {
    print(
      id === undefined ? renderRuleList(RULES, currentTerminal()) : renderRule(ruleNamed(RULES, id), currentTerminal()),
    );
    return 0;
  },
};
