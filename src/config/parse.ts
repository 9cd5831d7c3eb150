import * as v from 'valibot';
import { isMap, isNode, isScalar, parseDocument } from 'yaml';
import { unresolvedAliasIn } from '../markdown/frontmatter.ts';
import { Source } from '../markdown/source.ts';
import type { Rule } from '../rule-api/rule.ts';
import { causeOf } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { nearest } from '../util/nearest.ts';
import { type ConfigData, configSchema, RULE_LEVELS } from './schema.ts';

type Key = string | number;

/** The names that the schema allows at a place. */
function namesAt(schema: unknown, path: readonly Key[]): string[] {
  const { wrapped, getter, item, entries } = schema as {
    wrapped?: unknown;
    getter?: (input: object) => unknown;
    item?: unknown;
    entries?: Record<string, unknown>;
  };
  if (wrapped ?? getter) return namesAt(wrapped ?? getter?.({}), path);
  const [key, ...rest] = path;
  return key === undefined ? Object.keys(entries ?? {}) : namesAt(item ?? entries?.[key] ?? {}, rest);
}

function describeIssue(schema: unknown, issue: v.BaseIssue<unknown>, path: readonly Key[]): string {
  const [parents, name] = [path.slice(0, -1), String(path.at(-1))];
  if (issue.type === 'strict_object' && issue.expected === 'never') {
    const noun = parents.at(-1) === 'rules' ? 'rule' : parents.at(-2) === 'rules' ? 'option' : 'key';
    return `unknown ${noun} "${name}"; did you mean "${nearest(name, namesAt(schema, parents))}"?`;
  }
  if (issue.input === undefined) return `${parents.join('.')} needs "${name}"`;
  const meant = issue.type === 'picklist' && typeof issue.input === 'string' && nearest(issue.input, RULE_LEVELS, 3);
  return `${path.join('.') || 'the configuration'} ${issue.message}${meant ? `; did you mean "${meant}"?` : ''}`;
}

/** A key with nothing after it, such as `rules:` above a comment, is the same as no key. */
const withoutEmptyKeys = (data: unknown) =>
  data && typeof data === 'object' && !Array.isArray(data)
    ? Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null))
    : (data ?? {});

/** Many tools take comments in JSON, so people write them. Blanking them keeps the line numbers. */
const withoutComments = (json: string) =>
  json.replace(/"(?:[^"\\\n]|\\.)*"?|(?<![^\s,{[\]}"\d])(?:\/\/.*|\/\*[\s\S]*?(?:\*\/|$))/g, (part) =>
    part.startsWith('"') ? part : part.replace(/[^\r\n]/g, ' '),
  );

/** Reads YAML or JSON as data. Throws one line that starts with `name:line`. */
export function parseConfig(text: string, name: string, rules: readonly Rule[]): ConfigData {
  // YAML forbids indenting with tabs, but editors do it, and the meaning is plain.
  const source = new Source(
    (name.endsWith('.json') ? withoutComments(text) : text).replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length)),
  );
  if (source.text.split('\n').every((line) => /^\s*(#|$)/.test(line))) return {};
  const fail = (offset: number, cause: string) => new Error(`${name}:${source.lineOf(offset)}: ${cause}`);
  const document = parseDocument(source.text, { prettyErrors: false, logLevel: 'silent' });
  const [error] = document.errors;
  if (error) throw fail(error.pos[0], error.message);
  let data: unknown;
  try {
    data = withoutEmptyKeys(document.toJS({ maxAliasCount: LIMITS.yamlAliases }));
  } catch (cause) {
    const alias = unresolvedAliasIn(causeOf(cause));
    throw alias
      ? fail(source.text.indexOf(`*${alias}`), `put *${alias} in quotes: YAML takes it for an alias`)
      : fail(0, causeOf(cause));
  }
  if (Array.isArray(data)) throw fail(0, 'the configuration must be a mapping');
  const schema = configSchema(rules);
  const { issues } = v.safeParse(schema, data);
  const issue = issues?.find(({ expected }) => expected === 'never') ?? issues?.[0];
  if (!issue) return data as ConfigData;
  const path = ((issue.path ?? []) as { key: Key }[]).map(({ key }) => key);
  const parent = document.getIn(path.slice(0, -1), true);
  const key = isMap(parent)
    ? parent.items.find((pair) => isScalar(pair.key) && String(pair.key.value) === path.at(-1))?.key
    : undefined;
  const node = [key, document.getIn(path, true), parent].find(isNode);
  throw fail(node?.range?.[0] ?? 0, describeIssue(schema, issue, path));
}
