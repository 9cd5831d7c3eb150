// The shape of .memlint.yaml. schema/memlint.schema.json is generated from it.
import * as v from 'valibot';
import { VERSION_FORMAT } from '../loading/releases.ts';
import type { Rule } from '../rule-api/rule.ts';
import { isRecord } from '../util/collections.ts';

export const CONFIG_VERSION = 1;
export const RULE_LEVELS = ['off', 'info', 'warning', 'error'] as const;
export type RuleLevel = (typeof RULE_LEVELS)[number];

const described = <T extends v.GenericSchema>(schema: T, description: string) =>
  v.optional(v.pipe(schema, v.description(description)));

export function configSchema(known: readonly Rule[]) {
  const level = v.picklist(RULE_LEVELS, `must be one of ${RULE_LEVELS.join(', ')}`);
  const wholeNumber = 'must be a whole number above 0';
  const amount = v.pipe(v.number(wholeNumber), v.integer(wholeNumber), v.minValue(1, wholeNumber));
  const globs = v.array(v.string('must be a glob'), 'must be a list of globs');
  const section = <T extends v.ObjectEntries>(entries: T) => v.strictObject(entries, 'must be a mapping');
  const optionsOf = (rule: Rule) =>
    Object.entries(rule.options ?? {}).map(
      ([name, option]) =>
        [name, described(amount, `${option.description}. Default: ${option.default ?? 'none'}`)] as const,
    );
  const setting = (rule: Rule) => {
    const long = section({ severity: v.optional(level), ...Object.fromEntries(optionsOf(rule)) });
    // A level or a mapping. Picking the form by the input lets an error name the faulty option, which a union would not.
    return described(
      v.lazy((input) => (input === undefined ? v.union([level, long]) : isRecord(input) ? long : level)),
      rule.summary,
    );
  };
  const rules = section(Object.fromEntries(known.map((rule) => [rule.id, setting(rule)])));
  const version = 'must be a version in quotes, such as "2.1.84"';
  return section({
    $schema: v.optional(v.string()),
    version: described(
      v.union(
        [v.literal(CONFIG_VERSION), v.literal(`${CONFIG_VERSION}`)],
        `must be ${CONFIG_VERSION}; a higher one needs a newer memlint`,
      ),
      'The format of this file',
    ),
    claudeVersion: described(
      v.pipe(v.string(version), v.regex(VERSION_FORMAT, version)),
      'The oldest Claude Code release that the team runs',
    ),
    ignore: described(globs, 'Files and folders that get no findings, as globs from the root'),
    budgets: described(
      section(Object.fromEntries(known.filter(({ optionsKey }) => optionsKey === 'budgets').flatMap(optionsOf))),
      'The limits of token-budget',
    ),
    rules: described(rules, 'A level, or a severity and options, for each rule'),
    overrides: described(
      v.array(section({ paths: globs, rules }), 'must be a list'),
      'Rule settings for some files. A later entry wins',
    ),
  });
}

export type RuleSettings = Record<string, RuleLevel | ({ severity?: RuleLevel } & Record<string, unknown>) | undefined>;

export type ConfigData = Omit<v.InferOutput<ReturnType<typeof configSchema>>, 'rules' | 'overrides'> & {
  rules?: RuleSettings;
  overrides?: { paths: string[]; rules: RuleSettings }[];
};
