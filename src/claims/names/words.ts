// Which words may be names in code. The quick answer of --staged loads this file, so it imports nothing.

/** Two words or more, in camel case or with underscores: a single word is too likely to be English. */
export const isCompound = (word: string): boolean =>
  word.length >= 6 &&
  word.length <= 80 &&
  /^_*[A-Za-z]/.test(word) &&
  /[a-z0-9][A-Z]|[A-Z]{2}[a-z]{2}|[A-Za-z0-9]_+[A-Za-z0-9]/.test(word);

/** How code may spell a name: a text writes `max_size` for the member `m_max_size` or `max_size_`. */
export const spellingsOf = (name: string): string[] => [
  name,
  ...['_', '__', 'm_', 's_', 'g_'].map((prefix) => prefix + name),
  `${name}_`,
];

/** `FERRY_` for `FERRY_DEBUG`. Code that holds it may put the names of its variables together at run time. */
export const prefixOf = (name: string): string | undefined => /^[A-Z][A-Z0-9]*_(?=[A-Z0-9_]+$)/.exec(name)?.[0];

/** A superset of the words whose presence in source files decides the verdicts on the names in a memory text. */
export function possibleNames(text: string): Set<string> {
  const names = new Set<string>();
  for (const word of new Set(text.match(/\w{6,}/g))) {
    if (!isCompound(word)) continue;
    for (const spelling of spellingsOf(word)) names.add(spelling);
    names.add(prefixOf(word) ?? word);
  }
  // Each part of `Holding::Syncer` or `f.py::test` counts, even if it is a single word.
  if (text.includes('::')) for (const [word] of text.matchAll(/\b\w+(?=::)|(?<=::)\w+/g)) names.add(word);
  // `go test -run TestFare` also selects TestFareCap, so any line that declares a function may decide it.
  if (/-run\b/.test(text) && /\bgo\s+test\b/.test(text)) names.add('func');
  for (const [, filter = ''] of text.matchAll(/--tests[= \t]+(\S+)/g))
    for (const word of filter.match(/\w+/g)?.slice(-2) ?? []) names.add(word);
  return names;
}
