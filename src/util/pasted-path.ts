// A path as people paste it: from a stack trace, a compiler, a review, a chat or a shell. The HTML report runs this too.

import { decodeAddress } from './addresses.ts';

export interface PastedPath {
  path: string;
  line: number | undefined;
}

/** With more, the text is no path, and the patterns below could take long. */
const MOST_CHARACTERS = 1_000;

/** The first group that takes part in a match is the path. The escapes keep the report's script in ASCII. */
const WRAPPINGS = [
  /^\s+(.*)$|^(.*\S)\s+$/s,
  /^["'`\u201c\u2018](.+)["'`\u201d\u2019]$/,
  /^<(.+)>$/,
  /^\(([^()]+)\)$/,
  /^\[[^\]]*\]\((.+)\)$/,
  /^(?:[-*]|[MADU?]{1,2}|modified:|new file:|deleted:|---|\+\+\+|-->) +(.+)$/,
  /^at (?:[^()]*\((.+)\)|(.+:\d+))$/,
  /^File "(.+)", line (?<line>\d+)/,
  /^(.+?):(?<line>\d+)(?:[-\u2013]\d+)?(?::.*)?$/,
  /^(.+?)\((?<line>\d+)(?:, ?\d+)?\)(?::.*)?$/,
  /^(.+?)(?:\?[\w=&]*)?#L(?<line>\d+)(?:C\d+)?(?:-L?\d+(?:C\d+)?)?$/,
  /^(.+?\.\w+)(?:#|::)[^/]*$/,
  /^(.*[^./\\])[.,;:]$/,
  /^@(.+)$/,
];

/** A `file:` URL, or the page of a file on GitHub or GitLab. */
const URL_START =
  /^file:\/\/(?:localhost)?(?:\/(?=[A-Za-z](?::|%3A)))?|^https?:\/\/.+?\/(?:blob|tree|blame|raw)\/[^/]+\//i;

/** Takes off one layer. Undefined for a bare path. */
function unwrap({ path, line }: PastedPath): PastedPath | undefined {
  // Before a position is looked for, which a port would pass for.
  if (URL_START.test(path)) return { path: decodeAddress(path.replace(URL_START, '')), line };
  for (const wrapping of WRAPPINGS) {
    const found = wrapping.exec(path);
    if (found) return { path: found[1] ?? found[2] ?? '', line: found.groups ? Number(found.groups.line) : line };
  }
  return path.includes('\\ ') ? { path: path.replaceAll('\\ ', ' '), line } : undefined;
}

/** Takes quotes, a position and the like off a path, until it names something that `exists`, or is bare. */
export function readPastedPath(text: string, exists: (path: string) => boolean): PastedPath {
  let pasted: PastedPath = { path: text, line: undefined };
  while (text.length <= MOST_CHARACTERS && !exists(pasted.path)) {
    // A new file in a folder such as @types keeps its sign.
    const folder = /^@[^/\\]*(?=[/\\])/.exec(pasted.path)?.[0];
    const inner = unwrap(pasted);
    if (!inner || (folder && inner.path === pasted.path.slice(1) && exists(folder))) break;
    pasted = inner;
  }
  return pasted;
}

/** Brackets do not count: frameworks put them in the names of files. */
export const looksLikeGlob = (path: string): boolean => /[*?]|\{[^{}]*,[^{}]*\}/.test(path);
