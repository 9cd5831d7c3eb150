// All that a rule may import, apart from the general helpers in util/.
export type { RuleContext } from './context.ts';
export { defineRule, type Fix, type Problem, type Rule, replaceWith } from './rule.ts';
