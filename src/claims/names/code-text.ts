// Reads source text without a parser: its comments, its words, and the kinds of file that hold code.

import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { nameOf } from '../../util/paths.ts';
import { MEMBER_PREFIXES } from './words.ts';

const NO_CODE =
  /\.(?:md[cx]?|markdown|rst|adoc|lock|svg|map|snap|log|patch|diff|png|jpe?g|gif|webp|avif|ico|pdf|woff2?|[ot]tf|zip|gz|jar|mp[34]|wav|wasm)$|(?<!CMakeLists)\.txt$|(?:^|\/)(?:CHANGELOG(?:\.html)?|\.\w+rules|\.memlint[^/]*)$/i;
const LOCKFILES = new Set(ECOSYSTEMS.flatMap(({ packageManager }) => packageManager?.lockfile ?? []));
const FOREIGN = /(?:^|\/)(?:vendor|vendored|external|third[_-]?party|node_modules|dist)\/|\.min\.js$/;

/** Configuration and templates count, since they keep a name in use. Documents don't. */
export const mayHoldCode = (path: string): boolean => !NO_CODE.test(path) && !LOCKFILES.has(nameOf(path));

/** Whether a definition in this file makes a name the project's own. */
export const isOwnSource = (path: string): boolean => isSourceFile(path) && !FOREIGN.test(path);

// Strings are matched too, so that the `//` of a URL opens no comment. Each ends with its line if it is not closed.
const STRING = String.raw`"(?:[^"\\\n]|\\.){0,2000}"?|'(?:[^'\\\n]|\\.){0,2000}'?`;
const TEMPLATE = String.raw`\x60[^\x60]*\x60?`;
// `/*` right after a word or a slash is part of a glob or a regular expression.
const BLOCK = String.raw`(?<![\w/\\*[])/\*[^]*?(?:\*/|$)`;
const SLASHES = String.raw`(?<![:\\])//.*|${BLOCK}`;
const HASH = String.raw`(?<!\S)#(?![{[]).*`;
const DOCSTRING = String.raw`(?<=^|:\r?\n[ \t]{1,40})"""[^]*?(?:"""|$)`;

const syntax = (comment: string, string = STRING) => new RegExp(`(${comment})|${string}`, 'g');
const SYNTAXES: [files: RegExp, syntax: RegExp][] = [
  [/\.(?:[cm]?[jt]sx?|go|vue|svelte)$/, syntax(SLASHES, `${STRING}|${TEMPLATE}`)],
  [/\.(?:c|cc|cpp|cs|dart|h|hpp|java|kts?|mm?|php|rs|scala|swift|zig|gradle|proto|jsonc|s?css)$/, syntax(SLASHES)],
  [/\.pyi?$/, syntax(`${DOCSTRING}|${HASH}`, `"""[^]*?(?:"""|$)|${STRING}`)],
  [/(?:\.(?:rb|rake|sh|bash|zsh|pl|r|exs?|ya?ml|toml|tf|mk)|Makefile|Dockerfile|[jJ]ustfile)$/, syntax(HASH)],
  [/\.(?:lua|sql|hs)$/, syntax(String.raw`--\[\[[^]*?(?:\]\]|$)|--.*`)],
];

/** Keeps the line breaks. A file of an unknown language is left as it is. */
export function withoutComments(text: string, path: string): string {
  const pattern = SYNTAXES.find(([files]) => files.test(path))?.[1];
  return pattern ? text.replace(pattern, (all, comment) => (comment ? all.replace(/.+/g, ' ') : all)) : text;
}

/** V8 does not optimise a longer pattern, which is then slower than looking up each word of a text. */
const LONGEST_PATTERN = 20_000;
/** What the spellings of one name differ in. */
const [PREFIX, SUFFIX] = [`(?:${MEMBER_PREFIXES.join('|')})?`, '_?'];
const AFFIXES = new RegExp(`^${PREFIX}|${SUFFIX}$`, 'g');

/** Returns a function that gives those of `words` that a text holds as whole words. */
export function wordFinder(words: Iterable<string>): (text: string) => Set<string> {
  const wanted = new Set(words);
  const stems = [...new Set([...wanted].map((word) => word.replace(AFFIXES, '')))].sort().join('|');
  const pattern =
    stems.length > LONGEST_PATTERN
      ? /\w+/g
      : new RegExp(`\\b${PREFIX}(?:${wanted.size > 0 ? stems : '(?!)'})${SUFFIX}(?!\\w)`, 'g');
  return (text) => new Set(text.match(pattern)?.filter((word) => wanted.has(word)));
}

/** `HomeCubit`, `home_cubit` and `home-cubit` are one name when a file is called after it. */
export const folded = (name: string): string => name.replace(/[_-]/g, '').toLowerCase();

export function stemOf(path: string): string {
  const start = path.lastIndexOf('/') + 1;
  const dot = path.indexOf('.', start);
  return path.slice(start, dot < 0 ? undefined : dot);
}
