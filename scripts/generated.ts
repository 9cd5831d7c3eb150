import { RULES } from '../rules/index.ts';
import { renderRuleReference } from '../src/report/rule-docs.ts';

/** The committed files that are made from the source, by path. A test keeps them current. */
export const GENERATED: Record<string, string> = {
  'docs/rules.md': renderRuleReference(RULES),
};
