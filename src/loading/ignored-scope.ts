// Scopes that an author wrote and the client does not see.
import matter from 'gray-matter';
import type { Document } from '../markdown/document.ts';
import { type Field, fieldsIn } from '../markdown/fields.ts';
import { readYaml } from '../markdown/frontmatter.ts';
import type { Source } from '../markdown/source.ts';
import { isRecord } from '../util/collections.ts';
import { type Span, spanAt } from '../util/spans.ts';
import type { Load } from './load.ts';
import { splitAtCommas } from './patterns.ts';
import { stringsIn } from './scope.ts';

export interface IgnoredScope {
  /**
   * `key`: another key than `paths`. `unquoted-item`: a list item that is no text to YAML. `yaml`: other broken YAML.
   * `fence`: the frontmatter is not recognised. `value`: `paths` is nested, or of the wrong type. `no-rule`: the
   * file is no rule. `not-always`: another tool's way to say that a rule is not for every session.
   */
  kind: 'key' | 'unquoted-item' | 'yaml' | 'fence' | 'value' | 'no-rule' | 'not-always';
  span: Span;
  cause: string;
  remedy: string;
  /** What the author's patterns say. */
  patterns: string[];
}

/** The keys with which other tools scope a rule, and near misses of `paths`. */
const SCOPE_KEY =
  /^(?:paths?|globs?|applyTo|apply[-_]to|applies[-_]?To|files|fileMatchPattern|file[-_]?Patterns?|include)$/i;
const isEverything = (pattern: string) => /^(?:\.?\/)?(?:\*\*?\/)*\*{1,2}(?:\.\*)?$/.test(pattern);
const looksLikeGlob = (pattern: string) => /[*/]|^\S*\.\w+$/.test(pattern) && !pattern.includes('://');

/** A field's patterns, read loosely, since its YAML may be broken. */
function loosePatterns(source: Source, { value }: Field): string[] {
  return source
    .slice(value)
    .split('\n')
    .map((line) =>
      line
        .replace(/(^|\s)#.*/, '')
        .trim()
        .replace(/^[-*] +|^\[|\]$/g, ''),
    )
    .flatMap(splitAtCommas)
    .map((part) => part.replace(/^["']|["']$/g, ''))
    .filter((part) => part && !/^(?:null|~|[|>]-?)$/.test(part));
}

/** The list items under `paths` that YAML takes for something other than text. */
export function unquotedItems({ source, frontmatter, allFields }: Document): Span[] {
  const field = allFields.findLast(({ name, indent }) => name === 'paths' && indent === 0);
  if (!frontmatter || !field) return [];
  return [...source.slice(field.value).matchAll(/^([ \t]*-[ \t]+)([*{!@[%&`].*)$/gm)].flatMap((match) => {
    const [, dash = '', rest = ''] = match;
    const item = rest.replace(/[ \t]#.*/, '').trim();
    const { value } = readYaml(`item:\n  - ${item}\n`);
    const isRead = isRecord(value) && stringsIn(value.item).some(Boolean);
    // An alias of an anchor in the same frontmatter is real YAML.
    const isAlias = /^\*[\w-]+$/.test(item) && source.slice(frontmatter.yaml).includes(`&${item.slice(1)}`);
    return isRead || isAlias ? [] : [spanAt(field.value.start + match.index + dash.length, item)];
  });
}

/** The field with which the author meant to limit the rule, and its patterns. */
function scopeField(source: Source, yaml: Span): { field: Field; patterns: string[] } | undefined {
  const fields = fieldsIn(source, yaml);
  if (fields.some((field) => field.name === 'alwaysApply' && source.slice(field.value).trim() === 'true'))
    return undefined;
  const scopes = fields
    .filter(({ name, indent }) => (indent > (fields[0]?.indent ?? 0) ? name === 'paths' : SCOPE_KEY.test(name)))
    .map((field) => ({ field, patterns: loosePatterns(source, field) }))
    .filter(({ field, patterns }) =>
      patterns.some((pattern) => /^(paths|globs)$/.test(field.name) || looksLikeGlob(pattern)),
    );
  const scope = scopes.find(({ field }) => field.name === 'paths') ?? scopes[0];
  return scope?.patterns.some(isEverything) ? undefined : scope;
}

/** How Cursor, Windsurf and Kiro say that a rule waits until it is wanted. */
const NOT_ALWAYS =
  /^(?:always[-_]?apply:false|trigger:(?:manual|model_decision|glob)|inclusion:(?:manual|fileMatch))$/i;

/** A rule that has no patterns, and yet is not meant for every session. */
function notAlways({ source, fields }: Document): IgnoredScope | undefined {
  const valuesOf = (field: Field) => loosePatterns(source, field);
  if (fields.some((field) => SCOPE_KEY.test(field.name) && valuesOf(field).some(isEverything))) return undefined;
  const field = fields.find((one) => NOT_ALWAYS.test(`${one.name}:${valuesOf(one)}`));
  return (
    field && {
      kind: 'not-always',
      span: field.key,
      cause: `Claude Code does not read "${field.name}", and a rule without paths always loads`,
      remedy: `add paths, or make it a skill, which loads when it is wanted; if it should always load, remove ${field.name}`,
      patterns: [],
    }
  );
}

function inFrontmatter(document: Document): IgnoredScope | undefined {
  const { frontmatter, source } = document;
  const scope = frontmatter && !frontmatter.overLimit && scopeField(source, frontmatter.yaml);
  if (!scope) return undefined;
  const { field, patterns } = scope;
  const at = (kind: IgnoredScope['kind'], span: Span, cause: string, remedy: string) => ({
    kind,
    span,
    cause,
    remedy,
    patterns,
  });
  if (field.name !== 'paths')
    return at('key', field.key, `Claude Code reads "paths", not "${field.name}"`, `rename ${field.name} to paths`);
  const [item] = unquotedItems(document);
  if (item)
    return at(
      'unquoted-item',
      item,
      `YAML does not read an unquoted item that starts with ${source.text[item.start]} as text`,
      'put the item in quotes',
    );
  if (/^:\S/.test(source.text.slice(field.key.end, field.key.end + 2)) && !('paths' in frontmatter.data)) {
    return at('yaml', field.key, 'YAML needs a space after the colon', 'write "paths: " with a space');
  }
  if (frontmatter.error) {
    const line = source.lineSpan(source.lineOf(frontmatter.error.offset));
    const isPair = /^paths:\s*["'].*["']\s*,\s*["']/.test(source.slice(line));
    const remedy = isPair
      ? 'put all the patterns in one pair of quotes, or in a list'
      : 'correct the YAML; putting the value in quotes usually does it';
    return at(
      'yaml',
      line,
      `the frontmatter is not valid YAML, so none of it counts (${frontmatter.error.message.toLowerCase()})`,
      remedy,
    );
  }
  if (!('paths' in frontmatter.data))
    return at('value', field.key, 'paths counts only as a key at the top level', 'move paths to the top level');
  return at(
    'value',
    field.key,
    'paths must be a string or a list of strings',
    'write each pattern as a list item in quotes',
  );
}

/** Something that looks like frontmatter, with any fence that authors use for it. */
const FENCE =
  /^(?<open>[ \t]*(?:-{3,}[ \t]*[A-Za-z]*|\+\+\+|[—–]+-*|```ya?ml))[ \t]*\n(?<yaml>(?:[ \t]*\n)*[ \t]*(?:\(?\{)?[#A-Za-z"][\s\S]*?)(?<close>^[ \t]*(?:-{3,}|\+\+\+|[—–]+-*|\.\.\.|```)[ \t]*$|\n\n(?=[^\s-])|$(?![\s\S]))/m;

/** The data between the fences as other tools read it. gray-matter's engines that could run code are switched off. */
function meantData(yaml: string): Record<string, unknown> {
  const refuse = () => ({});
  const engines = {
    yaml: (text: string) => (readYaml(text).value as object | undefined) ?? {},
    js: refuse,
    javascript: refuse,
    json: refuse,
  };
  const { data } = matter(`---\n${yaml}\n---\n`, { engines });
  return isRecord(data) ? data : {};
}

function whyNoFence(document: Document, before: string, open: string): [cause: string, remedy: string] {
  const { frontmatter, source } = document;
  if (document.asAuthored) return ['the file is UTF-16, and Claude Code reads UTF-8', 'save the file as UTF-8'];
  if (before === '' && frontmatter)
    return ['a --- inside a value ends the frontmatter early', 'take the --- out of the value'];
  if (frontmatter) return ['only the first block of frontmatter counts', 'merge the two blocks into one'];
  if (before !== '') {
    const what = before.trim() === '' ? 'a blank line' : before.trimStart().startsWith('<!--') ? 'a comment' : 'text';
    return [
      `frontmatter must start on line 1, and ${what} is above it`,
      'move the frontmatter to the very top of the file',
    ];
  }
  if (open !== '---')
    return [
      `frontmatter must open with --- alone, not with "${open}"`,
      'put the scope as YAML between two lines of ---',
    ];
  if (/^---[ \t]*\r(?!\n)/.test(source.raw))
    return ['the lines end in CR alone', 'save the file with LF or CRLF line ends'];
  return ['the frontmatter is never closed', 'end it with a line of ---'];
}

function outsideFrontmatter(document: Document): IgnoredScope | undefined {
  const source = document.asAuthored ?? document.source;
  const { frontmatter } = document;
  const isCutShort = frontmatter && source.text[frontmatter.yaml.end - 1] !== '\n';
  const from = frontmatter && !isCutShort ? frontmatter.end : 0;
  const head = source.text.slice(from, from + 4000);
  const match = FENCE.exec(head);
  const { open = '', yaml = '' } = match?.groups ?? {};
  if (!match) return undefined;
  // With more above it than a title and comments, it is an example of frontmatter, not a misplaced one.
  const above = head
    .slice(0, match.index)
    .replace(/<!--[\s\S]*?-->/g, '')
    .split('\n')
    .filter((line) => line.trim());
  const isCode = open.trim().startsWith('```') || /^( {4}|\t)/.test(open);
  if (above.length > (isCode ? 0 : 1) || above.some((line) => /^\s*(```|~~~)|:\s*$/.test(line))) return undefined;
  const start = from + match.index + head.slice(match.index).indexOf('\n') + 1;
  const inScript = /^\(?\{\s*(paths)\s*:/.exec(yaml);
  const scope = scopeField(source, spanAt(start, yaml));
  const key = scope?.field.key ?? (inScript && spanAt(start + yaml.indexOf('paths'), 'paths'));
  if (
    !key ||
    (isCode &&
      (frontmatter || Object.keys(meantData(yaml)).some((name) => !SCOPE_KEY.test(name) && name !== 'description')))
  )
    return undefined;
  const meant = scope ? stringsIn(meantData(yaml)[scope.field.name]).flatMap(splitAtCommas) : [];
  const [cause, remedy] = whyNoFence(document, source.text.slice(0, from + match.index), open);
  const rename = scope && scope.field.name !== 'paths' ? `, and rename ${scope.field.name} to paths` : '';
  return {
    kind: 'fence',
    span: key,
    cause,
    remedy: remedy + rename,
    patterns: meant.length ? meant : (scope?.patterns ?? []),
  };
}

export function findIgnoredScope({ content, base, kind, path }: Load): IgnoredScope | undefined {
  const { document, scope } = content;
  if (kind === 'index' || document.encoding === 'binary') return undefined;
  if (base !== undefined)
    return scope || kind === 'import'
      ? undefined
      : (inFrontmatter(document) ?? outsideFrontmatter(document) ?? notAlways(document));
  // An imported rule or skill needs its `paths` for when it loads by itself.
  if (!scope || !document.frontmatter || (kind === 'import' && /\/(rules|skills)\//.test(path))) return undefined;
  const written = scopeField(document.source, document.frontmatter.yaml);
  return (
    written && {
      kind: 'no-rule',
      span: written.field.key,
      cause: 'paths works only in files under .claude/rules/',
      remedy: `move the text to a file in .claude/rules/${kind === 'import' ? ', and drop the import' : ''}`,
      patterns: written.patterns,
    }
  );
}
