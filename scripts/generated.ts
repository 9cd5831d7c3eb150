import { toJsonSchema } from '@valibot/to-json-schema';
import { RULES } from '../rules/index.ts';
import { configSchema } from '../src/config/schema.ts';
import { renderRuleReference } from '../src/report/rule-docs.ts';

/** The committed files that are made from the source, by path. A test keeps them current. */
export const GENERATED: Record<string, string> = {
  'docs/rules.md': renderRuleReference(RULES),
  'schema/memlint.schema.json': `${JSON.stringify({ title: 'memlint configuration', ...toJsonSchema(configSchema(RULES)) }, null, 1)}\n`,
};
