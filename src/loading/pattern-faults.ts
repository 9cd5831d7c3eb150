// Patterns that are written in a syntax other than the client's.
import { LIMITS } from '../util/limits.ts';
import { below } from '../util/paths.ts';
import { splitAtCommas } from './patterns.ts';
import type { Pattern } from './scope.ts';

export interface PatternFault {
  cause: string;
  /** The patterns that say what was meant; empty if that is unclear. */
  repairs: string[];
  /** It could match in no project. If false, it is a fault only when it matches no file and its repair does. */
  isCertain: boolean;
  /** The author can have meant nothing but the repair. */
  isSafe: boolean;
}

type Check = (text: string, base: string) => [cause: string, repairs: string[], traits?: Partial<PatternFault>] | false;

const unquote = (text: string) => text.replace(/^["'`“”‘’]+|["'`“”‘’]+$/g, '');

function expandRange(_: string, from: string, to: string): string {
  const length = Math.min(Math.max(Number(to) - Number(from) + 1, 1), 100);
  return `{${Array.from({ length }, (_, step) => Number(from) + step).join(',')}}`;
}

const CHECKS: Check[] = [
  (text) =>
    /^\[.*[*/].*\]$|^\[[^\]]*[*/][^\]]*$/.test(text) && [
      'the list is not valid YAML, so its brackets became part of the pattern',
      splitAtCommas(text.replace(/^\[|\]$/g, '')).map(unquote),
    ],
  (text) =>
    /^[^[]*[*/][^[]*\]$/.test(text) && [
      'the list is not valid YAML, so its brackets became part of the pattern',
      [unquote(text.slice(0, -1))],
    ],
  (text) => /^[“”‘’]|[“”‘’]$/.test(text) && ['curly quotes are part of the pattern, not YAML quotes', [unquote(text)]],
  (text) =>
    /^["'`]|["'`]$/.test(text) && ['the quotes became part of the pattern', [unquote(text.replace(/\s*#.*/, ''))]],
  (text) =>
    text.includes('\n') && [
      'lines are not separate patterns; only commas and list items are',
      text.split(/\s*\n\s*(?:- +)?/).map((line) => unquote(line.replace(/^- +/, ''))),
    ],
  (text) => /\s#/.test(text) && ['the comment became part of the pattern', [text.replace(/\s+#.*/, '')]],
  (text) =>
    /[\s;]/.test(text.replace(/\{[^}]*\}/g, '')) && [
      `${text.includes(';') ? 'semicolons' : 'spaces'} do not separate patterns; only commas and list items do`,
      text.split(/[\s;]+(?![^{]*\})/).filter((part) => part !== '-' && part !== ''),
      { isCertain: /\*\S*[\s;]+\S*\*/.test(text.replace(/\{[^}]*\}/g, '')) },
    ],
  (text) =>
    /^(\.\/)+./.test(text) && [
      'a pattern that starts with ./ matches nothing',
      [text.replace(/^(\.\/)+/, '')],
      { isSafe: true },
    ],
  (text) => /^\.\/?$/.test(text) && ['a dot does not stand for the project', ['**/*']],
  (text) =>
    /(^|\/)\.\.\//.test(text) && [
      'patterns start at the folder that holds .claude, and ../ matches nothing',
      text.startsWith('../') ? [text.replace(/^(\.\.\/)+/, '')] : [],
    ],
  (text) => text.startsWith('~/') && ['patterns are relative, and ~ is not the home folder', []],
  (text, base) => {
    const inside = below(base, text);
    const isAbsolute = !!inside || /^(?:[A-Za-z]:[\\/]|\/(?:Users|home)\/[^/*]+\/)/.test(text);
    return isAbsolute && ['patterns are relative, so an absolute path matches nothing', inside ? [inside] : []];
  },
  (text) => text.startsWith('#') && ['a pattern that starts with # is a comment', [`\\${text}`]],
  (text) =>
    /[@+?*!]\([^)]*\)|\([^)]*\|[^)]*\)/.test(text) && [
      'patterns follow gitignore, which has no (a|b) groups',
      /[!?*]\(/.test(text)
        ? []
        : [
            text.replace(/[@+]?\(([^)|]*\|[^)]*)\)|[@+]\(([^)]*)\)/g, (_, many, one) =>
              many ? `{${many.replaceAll('|', ',')}}` : one,
            ),
          ],
    ],
  (text) =>
    /\{\w+\.\.\w+\}/.test(text) && [
      'ranges in braces are not expanded',
      /\{\d+\.\.\d+\}/.test(text) ? [text.replace(/\{(\d+)\.\.(\d+)\}/g, expandRange)] : [],
    ],
  (text) => /\.[*+]\\\.|^\^|\w\$$/.test(text) && ['this is a regular expression, and patterns are globs', []],
  (text) =>
    /\\[\w*{]/.test(text) && [
      'a backslash escapes the next character; folders are separated by /',
      [text.replace(/\\(?![[\]])/g, '/')],
    ],
  (text) =>
    /(^|\/|\))\[{1,2}(\.\.\.)?[A-Za-z_][\w-]*\]{1,2}(\/|\.|$)/.test(text) && [
      'brackets are a character class, and match one letter',
      [text.replace(/(?<!\\)[[\]]/g, '\\$&')],
      { isCertain: false, isSafe: true },
    ],
  (text) =>
    text.normalize('NFC') !== text.normalize('NFD') && [
      'its accents are composed in another way than those of the file names',
      [text.normalize(text === text.normalize('NFC') ? 'NFD' : 'NFC')],
      { isCertain: false },
    ],
];

/** `base` is the absolute folder that the pattern starts from. */
export function faultOf({ text, isOverBudget }: Pattern, base: string): PatternFault | undefined {
  const certain = { isCertain: true, isSafe: false };
  if (text.length > LIMITS.patternCharacters) return undefined;
  if (isOverBudget) return { ...certain, cause: "a rule's braces may expand to 1,000 patterns at most", repairs: [] };
  for (const check of CHECKS) {
    const found = check(text, base);
    if (found) return { ...certain, cause: found[0], repairs: found[1], ...found[2] };
  }
  return undefined;
}
