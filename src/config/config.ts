import { RULES } from '../../rules/index.ts';
import type { Workspace } from '../engine/workspace.ts';
import { globMatcher } from '../loading/settings.ts';
import type { Rule } from '../rule-api/rule.ts';
import type { AuditOptions } from '../types.ts';
import { decodeText } from '../util/encoding.ts';
import { systemCause } from '../util/errors.ts';
import { nearest } from '../util/nearest.ts';
import { join, lineage, relative } from '../util/paths.ts';
import { CONFIG_NAMES } from './names.ts';
import { parseConfig } from './parse.ts';
import { type ConfigData, RULE_LEVELS, type RuleLevel, type RuleSettings } from './schema.ts';

export function ruleNamed(id: string): Rule {
  const rule = RULES.find((known) => known.id === id);
  if (!rule)
    throw new Error(
      `there is no rule "${id}"; did you mean ${nearest(
        id,
        RULES.map((known) => known.id),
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

type Choices = Pick<AuditOptions, 'rules' | 'deep' | 'advice'>;

/** The configuration file, with the command line on top. Paths are from the root; files outside have none. */
export class Config {
  readonly isIgnored: (path: string) => boolean;
  private readonly overrides: { covers: (path: string) => boolean; rules: RuleSettings }[];

  constructor(
    readonly data: ConfigData,
    private readonly choices: Choices,
  ) {
    this.isIgnored = coverer(data.ignore);
    this.overrides = (data.overrides ?? []).map(({ paths, rules }) => ({ covers: coverer(paths), rules }));
    for (const [id, level] of Object.entries(choices.rules ?? {})) {
      ruleNamed(id);
      if (!RULE_LEVELS.includes(level))
        throw new Error(`the level of ${id} must be one of ${RULE_LEVELS.join(', ')}, not "${level}"`);
    }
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
      this.layers(path)
        .map((rules) => severityIn(rules, rule))
        .findLast(Boolean);
    const isOptIn = rule.group === 'deep' || rule.group === 'advice';
    return stated ?? (isOptIn && !this.choices[rule.group as 'deep' | 'advice'] ? 'off' : 'default');
  }

  optionOf(rule: Rule, name: string, path?: string): number {
    const stated = this.layers(path)
      .map((rules) => rules[rule.id])
      .map((setting) => (typeof setting === 'object' ? setting[name] : undefined));
    return stated.findLast((value) => typeof value === 'number') ?? rule.options?.[name]?.default ?? 0;
  }

  private layers(path?: string): RuleSettings[] {
    const overrides = this.overrides.filter(({ covers }) => path !== undefined && covers(path));
    return [{ 'token-budget': this.data.budgets }, this.data.rules ?? {}, ...overrides.map(({ rules }) => rules)];
  }
}

function severityIn(rules: RuleSettings, { id }: Rule): RuleLevel | undefined {
  const setting = rules[id];
  return typeof setting === 'object' ? setting.severity : setting;
}

export function loadConfig(workspace: Workspace, options: Choices & Pick<AuditOptions, 'config'>): Config {
  const { config: given } = options;
  const tree = given === undefined ? workspace.tree : workspace.wholeDisk;
  const found =
    given === undefined
      ? CONFIG_NAMES.map((name) => join(workspace.root, name)).filter((path) => tree.locate(path).kind !== 'missing')
      : [workspace.resolve(given)];
  const names = found.map((path) => given ?? relative(workspace.workingFolder, path));
  const [path] = found;
  if (found.length > 1) throw new Error(`there is more than one configuration (${names.join(', ')}); keep one`);
  if (path === undefined) return new Config({}, options);
  if (/\.[cm]?[jt]s$/.test(path)) throw new Error(`${names[0]}: the configuration is YAML or JSON, never code`);
  let text: string;
  try {
    if (tree.locate(path).kind === 'missing') throw new Error('no such file');
    if (tree.isFile(path) && tree.size(path) > 1_000_000) throw new Error('it is over 1 MB');
    text = decodeText(tree.read(path));
  } catch (error) {
    throw new Error(`cannot read ${names[0]}: ${systemCause(error)}`);
  }
  return new Config(parseConfig(text, names[0] ?? path), options);
}
