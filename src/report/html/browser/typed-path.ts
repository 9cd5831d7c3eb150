// Which file of the project a typed or pasted text names.
import { looksLikeGlob, readPastedPath } from '../../../util/pasted-path.ts';
import type { PageData } from '../data.ts';
import { unpackPaths } from '../known-paths.ts';

export interface TypedPath {
  /** A `new` file is one that the project lacks. A `linked-out` one is behind a link that leaves the project. */
  kind: 'file' | 'new' | 'folder' | 'glob' | 'several' | 'outside' | 'linked-out' | 'nothing';
  /** From the project's root. */
  path: string;
  line: number | undefined;
}

export type PathReader = (text: string) => TypedPath;

/** From the root of a disk, a drive, a URL's scheme, the home folder or a variable. */
const ABSOLUTE = /^(?:~|[A-Za-z]+:|\$[A-Z_]+|\$\{\w+\}|%\w+%)?\//;
/** More text after what ends like a file's name. */
const GOES_ON = /\.\w+[,;]?\s+\S/;

/** Resolves `.` and `..`. What leaves the first folder starts with `..`. */
function namesIn(path: string): string[] {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..' && (names.at(-1) ?? '..') !== '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names;
}

export function pathReaderOf({ projectName, reads }: Pick<PageData, 'projectName' | 'reads'>): PathReader {
  const kindOf = unpackPaths(reads.knownPaths);
  const isKnown = (path: string) => kindOf(path) !== undefined;
  const isInKnownFolder = (path: string) => path.includes('/') && isKnown(path.slice(0, path.lastIndexOf('/')));

  /** The page does not know where the reader's checkout is, so it goes by the project's name, and else by its files. */
  function fromElsewhere(names: readonly string[], isAbsolute: boolean): string | undefined {
    const tails = names.map((_, at) => names.slice(at + 1).join('/'));
    const named = tails.filter((_, at) => names[at]?.toLowerCase() === projectName.toLowerCase());
    if (named.length > 0 || !isAbsolute) return named.find(isKnown) ?? named.find(isInKnownFolder) ?? named.at(-1);
    // A bare name, or a path in .claude, is as likely to be another project's or the user's own.
    return [names.join('/'), ...tails.filter((tail) => /^(?!\.claude\/).*\//.test(tail))].find(isKnown);
  }

  function fromRoot(written: string): string | undefined {
    if (isKnown(written)) return written;
    const slashed = written.replaceAll('\\', '/');
    const names = namesIn(slashed);
    const path = names.join('/');
    if (ABSOLUTE.test(slashed)) return fromElsewhere(names, true);
    // The page's own paths start from the folder of the audit, and those of a diff with a/ or b/.
    const others = [namesIn(`${reads.workingFolder}/${path}`).join('/'), path.replace(/^[ab]\/(?=.)/, '')];
    return [path, ...others].find(isKnown) ?? (names[0] === '..' ? fromElsewhere(names, false) : path);
  }

  return (text) => {
    const { path: written, line } = readPastedPath(text, (one) => isKnown(fromRoot(one) ?? '..'));
    const path = fromRoot(written);
    if (path === undefined) return { kind: 'outside', path: written, line };
    const kind = (): TypedPath['kind'] => {
      if (/^[\s"'`@]*$/.test(written)) return 'nothing';
      if (reads.exits.some((exit) => `${path}/`.startsWith(`${exit}/`))) return 'linked-out';
      if (/(?:^|[/\\])\.{0,2}$/.test(written) && !looksLikeGlob(path)) return 'folder';
      return kindOf(path) ?? (looksLikeGlob(path) ? 'glob' : GOES_ON.test(path) ? 'several' : 'new');
    };
    return { kind: kind(), path, line };
  };
}
