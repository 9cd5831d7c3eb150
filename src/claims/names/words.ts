// Which words may be names in code.

/** Two words or more, in camel case or with underscores: a single word is too likely to be English. */
export const isCompound = (word: string): boolean =>
  word.length >= 6 &&
  word.length <= 80 &&
  /^_*[A-Za-z]/.test(word) &&
  /[a-z0-9][A-Z]|[A-Z]{2}[a-z]{2}|[A-Za-z0-9]_+[A-Za-z0-9]/.test(word);

/** `FERRY_` and `_DEBUG` for `FERRY_DEBUG`. Code that holds either may put the name together at run time. */
export const halvesOf = (name: string): string[] => {
  const at = /^[A-Z][A-Z0-9_]+$/.test(name) ? name.indexOf('_') : -1;
  return at < 0 ? [] : [name.slice(0, at + 1), name.slice(at)];
};

/** Where one starts with another, the longer comes first. */
export const MEMBER_PREFIXES = ['__', '_', 'm_', 's_', 'g_'];

/** How code may spell a name: a text writes `max_size` for the member `m_max_size` or `max_size_`. */
export const spellingsOf = (name: string): string[] => [
  name,
  ...MEMBER_PREFIXES.map((prefix) => prefix + name),
  `${name}_`,
  ...halvesOf(name),
];

/** A superset of the words whose presence in source files decides the verdicts on the names in a memory text. */
export function possibleNames(text: string): Set<string> {
  const words = [...new Set(text.match(/\w{6,}/g))].filter(isCompound);
  // Each part of `Holding::Syncer` or `f.py::test` counts, even if it is a single word.
  if (text.includes('::')) for (const [word] of text.matchAll(/\b\w+(?=::)|(?<=::)\w+/g)) words.push(word);
  for (const [, filter = ''] of text.matchAll(/--tests[= ]+(\S+)/g))
    words.push(...(filter.match(/\w+/g)?.slice(-2) ?? []));
  const names = new Set(words.flatMap(spellingsOf));
  // `go test -run TestFare` also selects TestFareCap, so any line that declares a function may decide it.
  if (/run[= ]+["']?\^?Test/.test(text)) names.add('func');
  return names;
}
