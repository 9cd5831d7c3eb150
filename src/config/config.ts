import { globMatcher } from '../loading/shell-globs.ts';
import type { Rule } from '../rule-api/rule.ts';
import type { AuditOptions } from '../types.ts';
import { nearest } from '../util/nearest.ts';
import { lineage } from '../util/paths.ts';
import { type ConfigData, RULE_LEVELS, type RuleLevel, type RuleSettings } from './schema.ts';

export function ruleNamed(rules: readonly Rule[], id: string): Rule {
  const rule = rules.find((known) => known.id === id);
  if (!rule)
    throw new Error(
      `there is no rule "${id}"; did you mean ${nearest(
        id,
        rules.map((known) => known.id),
      )}?`,
    );
  return rule;
}

/** A glob covers a path when it matches that path or a folder above it. */
function coverer(globs: readonly string[] = []): (path: string) => boolean {
  const matchers = globs.map((glob) => ({
    isNegation: glob.startsWith('!'),
    matches: globMatcher(glob.replace(/^!?(\.?\/)?|\/$/g, '')),
  }));
  return (path) =>
    matchers.findLast(({ matches }) => lineage(path).some((part) => part !== '' && matches(part)))?.isNegation ===
    false;
}

/** What the command line says about rules. */
export type Choices = Pick<AuditOptions, 'rules' | 'deep' | 'advice'>;

/** The configuration file, with the command line on top. Paths are from the root; files outside have none. */
export class Config {
  readonly isIgnored: (path: string) => boolean;
  private readonly overrides: { covers: (path: string) => boolean; rules: RuleSettings }[];

  constructor(
    /** Every rule that exists, on or off. */
    readonly rules: readonly Rule[],
    readonly data: ConfigData,
    private readonly choices: Choices,
  ) {
    this.isIgnored = coverer(data.ignore);
    this.overrides = (data.overrides ?? []).map(({ paths, rules }) => ({ covers: coverer(paths), rules }));
    for (const [id, level] of Object.entries(choices.rules ?? {})) {
      ruleNamed(rules, id);
      if (!RULE_LEVELS.includes(level))
        throw new Error(`the level of ${id} must be one of ${RULE_LEVELS.join(', ')}, not "${level}"`);
    }
  }

  get isDeep(): boolean {
    return this.choices.deep === true;
  }

  /** Whether a rule is on for any file. */
  runs(rule: Rule): boolean {
    const isOnSomewhere = this.overrides.some(({ rules }) => (severityIn(rules, rule) ?? 'off') !== 'off');
    return this.levelOf(rule) !== 'off' || (isOnSomewhere && !this.choices.rules?.[rule.id]);
  }

  /** `default` leaves each finding the severity that its rule gave it. */
  levelOf(rule: Rule, path?: string): RuleLevel | 'default' {
    const stated =
      this.choices.rules?.[rule.id] ??
      this.layers(rule, path)
        .map((rules) => severityIn(rules, rule))
        .findLast(Boolean);
    const isOptIn = rule.group === 'deep' || rule.group === 'advice';
    return stated ?? (isOptIn && !this.choices[rule.group as 'deep' | 'advice'] ? 'off' : 'default');
  }

  optionOf(rule: Rule, name: string, path?: string): number {
    const stated = this.layers(rule, path)
      .map((rules) => rules[rule.id])
      .map((setting) => (typeof setting === 'object' ? setting[name] : undefined));
    return stated.findLast((value) => typeof value === 'number') ?? rule.options?.[name]?.default ?? Infinity;
  }

  /** The settings that apply to a file, from the weakest to the strongest. */
  private layers({ id, optionsKey }: Rule, path?: string): RuleSettings[] {
    const overrides = this.overrides.filter(({ covers }) => path !== undefined && covers(path));
    return [
      { [id]: optionsKey && this.data[optionsKey] },
      this.data.rules ?? {},
      ...overrides.map(({ rules }) => rules),
    ];
  }
}

function severityIn(rules: RuleSettings, { id }: Rule): RuleLevel | undefined {
  const setting = rules[id];
  return typeof setting === 'object' ? setting.severity : setting;
}
