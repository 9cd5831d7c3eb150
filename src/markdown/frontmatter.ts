import { type Document, parseDocument, visit } from 'yaml';
import { isRecord } from '../util/collections.ts';
import { causeOf } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import type { Span } from '../util/spans.ts';
import { readPlainYaml } from './plain-yaml.ts';
import type { Source } from './source.ts';

export interface Frontmatter {
  /** What lies between the fences. */
  yaml: Span;
  /** Where the text after the closing fence starts. */
  end: number;
  /** Empty when the YAML cannot be read. */
  data: Record<string, unknown>;
  error?: { message: string; offset: number };
  /** Set when the YAML is past one of memlint's limits, so `data` says nothing about the client. */
  overLimit?: string;
}

type YamlResult = Pick<Frontmatter, 'error' | 'overLimit'> & { value?: unknown };

/** Reads frontmatter as the client does: it opens on the first line, and any `---` closes it, even in a value. */
export function readFrontmatter(source: Source): Frontmatter | undefined {
  // A lone CR is a line end to an editor, but not to the client.
  if (!/^---\s*\n/.test(source.raw)) return undefined;
  const { text } = source;
  const start = /^---\s*\n/.exec(text)?.[0].length ?? 0;
  const close = text.indexOf('---', start);
  if (close < 0) return undefined;
  const afterFence = text.slice(close + 3);
  const { value, error, overLimit } = readYaml(text.slice(start, close), /^.*\r\n/.test(source.raw));
  return {
    yaml: { start, end: close },
    end: text.length - afterFence.trimStart().length,
    data: isRecord(value) ? value : {},
    error: error && { message: error.message, offset: Math.min(start + error.offset, close - 1) },
    overLimit,
  };
}

/** YAML that fails gets a second try, as in the client: tabs are widened, and values with YAML syntax quoted. */
export function readYaml(yaml: string, hasCrlf = false): YamlResult {
  if (yaml.length > LIMITS.frontmatterCharacters) return { overLimit: 'its frontmatter is too long' };
  const plain = readPlainYaml(yaml);
  if (plain) return { value: plain };
  const first = parse(yaml);
  if (!first.error) return first;
  const lines = yaml.split('\n');
  const repaired = repair(lines, hasCrlf);
  const second = repaired === yaml ? first : parse(repaired);
  if (!second.error) return second;
  // What the repair could not mend is the fault to show. The repair keeps the lines, but not the columns.
  const line = repaired.slice(0, second.error.offset).split('\n').length - 1;
  const offset = lines.slice(0, line).reduce((total, text) => total + text.length + 1, 0);
  return { error: { message: second.error.message, offset } };
}

/** The value of a top-level line, if it is one that the client puts in quotes. */
function valueToQuote(line: string): string | undefined {
  const value = /^[a-zA-Z_-]+:\s+(.+)$/.exec(line)?.[1];
  if (value === undefined || !/[{}[\]*&#!|>%@`]|: /.test(value)) return undefined;
  const isQuoted = /^(["']).*\1(?:\s+#.*)?$/.test(value);
  const isList = /^\[.*\](?:\s+#.*)?$/.test(value) && Array.isArray(parse(value).value);
  return isQuoted || isList ? undefined : value;
}

/** With CRLF line ends, the client quotes nothing if one such value could be real YAML. */
const MAY_BE_YAML = /^["'!&|>]|^\*\w|^\[.*[^\]]$|\s#/;

function repair(lines: readonly string[], hasCrlf: boolean): string {
  const values = lines.map(valueToQuote);
  const mayQuote = !hasCrlf || !values.some((value) => value !== undefined && MAY_BE_YAML.test(value));
  return lines
    .map((line, index) => {
      const value = mayQuote ? values[index] : undefined;
      return value === undefined
        ? line.replace(/^\t+/, (tabs) => '  '.repeat(tabs.length))
        : `${line.split(':', 1)[0]}: ${JSON.stringify(value)}`;
    })
    .join('\n');
}

/** To YAML, `!x` is a tag. The client's parser also wants a letter, a digit or a hyphen after the `!`. */
function refusedTagIn(document: Document): number | undefined {
  let offset: number | undefined;
  visit(document, {
    Node: (_, { tag, range }) => {
      if (/^![^A-Za-z0-9-]/.test(tag ?? '')) offset ??= range?.[0] ?? 0;
    },
  });
  return offset;
}

/** The yaml package names an unknown alias only in its message. */
export const unresolvedAliasIn = (message: string): string | undefined =>
  /Unresolved alias.*: (.*)$/.exec(message)?.[1];

export function parse(yaml: string): YamlResult {
  try {
    const document = parseDocument(yaml, { uniqueKeys: false, merge: true, prettyErrors: false, logLevel: 'silent' });
    const [error] = document.errors;
    if (error?.code === 'RESOURCE_EXHAUSTION') return { overLimit: 'its frontmatter is nested too deeply' };
    if (error) return { error: { message: error.message, offset: error.pos[0] } };
    const tagAt = yaml.includes('!') ? refusedTagIn(document) : undefined;
    if (tagAt !== undefined)
      return { error: { message: 'A value that starts with ! must be in quotes', offset: tagAt } };
    return { value: document.toJS({ maxAliasCount: LIMITS.yamlAliases }) };
  } catch (error) {
    if (error instanceof RangeError) return { overLimit: 'its frontmatter is nested too deeply' };
    const message = causeOf(error);
    if (/alias count/i.test(message)) return { overLimit: 'its frontmatter has too many YAML aliases' };
    const alias = unresolvedAliasIn(message);
    return { error: { message, offset: Math.max(0, yaml.indexOf(`*${alias}`)) } };
  }
}
