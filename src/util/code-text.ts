// Reads source text without a parser: which files hold code, and what in them is a comment.

const NO_CODE =
  /\.(?:md[cx]?|markdown|rst|adoc|lockb?|svg|map|snap|log|patch|diff|png|jpe?g|gif|webp|avif|ico|pdf|woff2?|[ot]tf|zip|gz|jar|mp[34]|wav|wasm)$|-lock\.(?:json|yaml)$|(?<!CMakeLists)\.txt$|(?:^|\/)(?:CHANGELOG(?:\.html)?|\.\w+rules|\.memlint[^/]*)$/i;

/** Configuration and templates count, since they keep a name in use. Documents don't. */
export const mayHoldCode = (path: string): boolean => !NO_CODE.test(path);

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
export function withoutComments(text: string, path: string, rewriteString = (string: string) => string): string {
  const pattern = SYNTAXES.find(([files]) => files.test(path))?.[1];
  return pattern
    ? text.replace(pattern, (all, comment) => (comment ? all.replace(/.+/g, ' ') : rewriteString(all)))
    : text;
}

/** FNV-1a. It is too short to give a word away. */
export function hashOfWord(word: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < word.length; at += 1) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
