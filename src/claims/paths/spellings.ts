// The ways in which a path is written, in a code span and among other words.

import { isImportable } from '../../loading/importable.ts';
import { isSourceFile } from '../../repository/sources.ts';
import { isTamePattern } from '../../util/limits.ts';
import { spanAt } from '../../util/spans.ts';
import { hasExtension, type PathReference } from './reference.ts';

type Form = PathReference['form'];

const LONGEST_PATH = 300;
const MOST_ALTERNATIVES = 32;

const SEGMENT = String.raw`[\w@.()[\]+\u00c0-\u1fff\u3040-\ud7a3-]+`;
/** A path, and perhaps a suffix: `:12-20`, `::symbol`, `#anchor` or `/**`. */
const WHOLE_PATH = new RegExp(
  String.raw`^(/?${SEGMENT}(?:/${SEGMENT})*/?)(?::L?\d[\dL,:~+–-]*|:~\d+|::?[A-Za-z_][\w:.]*(?:\(\))?|#[\w-]+(?:\(\))?|/\*\*?(?:/\*)?(?:\.\w+)?)?$`,
);
/** A file that its name alone shows to be one: `.npmrc`, `Dockerfile`. */
const WITHOUT_EXTENSION = /^(?:\.[a-z][\w-]{3,}|[A-Z][a-z]+file)$/;
const PROJECT_PATH = /^(?::[\w{},-]+){2,}$/;
const PATTERN = /^[\w./{},*-]+$/;

/** Among other words, only a path with both a folder and an extension is plainly one. */
const FULL_PATH = /^(?:\.{1,2}\/)*\.?[\w-]+(?:\/[\w.-]+)*\/\.?[\w-]+(?:\.[\w-]+)*\.[A-Za-z]\w{0,7}$/;
/** A run of the characters of a path. It is none if it continues a variable, an address or a placeholder. */
const RUN = /(?<![\w./@:~$\\<>{}*\]-])[\w./-]+(?![\w./*<{-])/g;
/** The words with a dot or slash inside them, or a slash at their end. */
const MARKED_WORD = /(?<!\S)(?=\S*?(?:\.[A-Za-z]|\w\/))\S+/g;

function expandBraces(pattern: string): string[] {
  let paths = [''];
  for (const [at, part] of pattern.split(/\{([^{}]*,[^{}]*)\}/).entries()) {
    paths = paths.flatMap((start) => (at % 2 ? part.split(',') : [part]).map((rest) => start + rest.trim()));
    if (paths.length > MOST_ALTERNATIVES) return [];
  }
  return paths.filter((path) => !/[{},]/.test(path));
}

/** `*.ts` and `tests/**` stand for a kind of file or for a folder, and say nothing of the files that are there. */
const isSpecificPattern = (pattern: string) =>
  hasExtension(pattern) && /\w/.test(pattern.replace(/\.\w+$/, '')) && isTamePattern(pattern);

function inPattern(text: string, start: number, form: Form): PathReference[] {
  const pattern = text.replaceAll(', ', ',');
  if (!PATTERN.test(pattern) || !/\/|\.[\w{]/.test(pattern) || /\*\*[^/]|[^/]\*\*/.test(pattern)) return [];
  return expandBraces(pattern).flatMap((path): PathReference[] => {
    const at = { ...spanAt(start, text), path: path.replace(/\/$/, ''), form };
    if (!path.includes('*')) return /\w/.test(path) ? [{ ...at, shape: 'alternative' }] : [];
    return isSpecificPattern(path) ? [{ ...at, shape: 'wildcard' }] : [];
  });
}

/** The paths that the content of a code span names. */
export function inCode(text: string, start: number): PathReference[] {
  if (text.length > LONGEST_PATH) return /\s/.test(text) ? amongWords(text, start, 'command') : [];
  const whole = { ...spanAt(start, text), form: 'code' as const };
  if (WITHOUT_EXTENSION.test(text)) return [{ ...whole, path: text, shape: 'guess' }];
  if (PROJECT_PATH.test(text))
    return expandBraces(text).map((path) => ({ ...whole, path: path.slice(1).replaceAll(':', '/'), shape: 'module' }));
  if (!/[./]/.test(text)) return [];
  const patterns = /[*{]/.test(text) ? inPattern(text, start, 'code') : [];
  const written = WHOLE_PATH.exec(text)?.[1];
  if (!written) return patterns.length > 0 ? patterns : amongWords(text, start, 'command', !/\s/.test(text));
  if (!(text.includes('/') || hasExtension(written)) || /^@|\(\)|^[./]+$/.test(written)) return [];
  return [{ ...spanAt(start, written), path: written.replace(/\/$/, ''), form: 'code' }, ...patterns];
}

function mayBePath(word: string, form: Form): boolean {
  if (word.includes('//') || !/^(?:\.{0,2}\/)*\.?\w/.test(word)) return false;
  if (word.includes('/')) return !word.startsWith('/') || hasExtension(word);
  // In prose, "Node.js" and "Chart.js" are products.
  if (form === 'text' && /^[A-Z][a-z\d]*\.js$/.test(word)) return false;
  return hasExtension(word) && /\w\w/.test(word) && (isImportable(word) || isSourceFile(word));
}

/** The paths in prose or in a command. With `areGuesses`, not even a full path is plainly one. */
export function amongWords(text: string, start: number, form: Form, areGuesses = false): PathReference[] {
  return [...text.matchAll(MARKED_WORD)].flatMap(({ 0: word, index: wordStart }) => {
    if (word.length > LONGEST_PATH || word.includes('://')) return [];
    const patterns = form === 'command' && !areGuesses && /[*{]/.test(word) && inPattern(word, start + wordStart, form);
    if (patterns && patterns.length > 0) return patterns;
    // Emphasis around a path is no wildcard.
    const plain = word.replace(/(?<![\w/*])(\*\*?)([\w./-]+[:,]?)\1/g, (_, marks: string, inner: string) =>
      inner.padStart(inner.length + marks.length).padEnd(inner.length + 2 * marks.length),
    );
    return [...plain.matchAll(RUN)].flatMap(({ 0: run, index }): PathReference[] => {
      // The dots that end a sentence, and Go's `./pkg/...`, are no part of the path.
      const written = run.replace(/\.+$/, '');
      const at = { ...spanAt(start + wordStart + index, written), path: written.replace(/\/$/, ''), form };
      if (!areGuesses && FULL_PATH.test(written)) return [at];
      return mayBePath(written, form) ? [{ ...at, shape: 'guess' }] : [];
    });
  });
}
