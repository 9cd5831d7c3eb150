// Which words may be names in code.

/** Two words or more, in camel case or with underscores: a single word is too likely to be English. */
export const isCompound = (word: string): boolean =>
  word.length >= 6 &&
  word.length <= 80 &&
  /^_*[A-Za-z]/.test(word) &&
  /[a-z0-9][A-Z]|[A-Z]{2}[a-z]{2}|[A-Za-z0-9]_+[A-Za-z0-9]/.test(word);

/** `FERRY_` and `_DEBUG` for `FERRY_DEBUG`. Code that holds either may put the name together at run time. */
const halvesOf = (name: string): string[] => {
  const at = /^[A-Z][A-Z0-9_]+$/.test(name) ? name.indexOf('_') : -1;
  return at < 0 ? [] : [name.slice(0, at + 1), name.slice(at)];
};

const MEMBER_PREFIXES = ['__', '_', 'm_', 's_', 'g_'];

/** How code may spell a name: a text writes `max_size` for the member `m_max_size` or `max_size_`. */
export const spellingsOf = (name: string): string[] => [
  name,
  ...MEMBER_PREFIXES.map((prefix) => prefix + name),
  `${name}_`,
  ...halvesOf(name),
];

/** The word that a definition of the name holds: `find` for `users::find`. */
export const lastWordOf = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

export const ownerOf = (name: string): string | undefined => (name.includes('::') ? name.split('::', 1)[0] : undefined);

export const wholeWord = (word: string): RegExp => new RegExp(`\\b${word}\\b`);
