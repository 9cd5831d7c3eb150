// Whether a line of memory already stood at an earlier commit.

import { NO_CACHE } from '../cache/fact-cache.ts';
import type { Project } from '../repository/project.ts';
import { maxBy, remember } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import type { Span } from '../util/spans.ts';
import { withSingleSpaces } from '../util/words.ts';
import type { Memory } from './memory.ts';
import type { MemoryFile } from './memory-file.ts';

const MEMORY_PATH = /(?:^|\/)(?:(?:CLAUDE(?:\.local)?|AGENTS)\.md|\.claude\/rules\/.*\.md)$/;
/** Unlike `HEAD`, it always means the same commit. */
const FULL_ID = /^[0-9a-f]{40,64}\^?$/;

/** Without line breaks, indenting, bullets and quote marks, so that re-wrapping a text does not change it. */
const unwrapped = (text: string) => withSingleSpaces(text.replace(/^[ \t>]*(?:[-*+]|\d+[.)])?[ \t]/gm, '')).trim();

const unwrappedFiles = new WeakMap<Buffer, string>();
const unwrappedFile = (bytes: Buffer) => remember(unwrappedFiles, bytes, () => unwrapped(decodeText(bytes)));

/** Whether memory held the lines around `span` at `commit`, however wrapped and in whichever file. */
export async function stoodAt(
  project: Project,
  memory: Memory,
  file: MemoryFile,
  span: Span,
  commit: string,
): Promise<boolean> {
  const { history } = project;
  const { source } = file.document;
  const { start } = source.lineSpan(source.lineOf(span.start));
  const { end } = source.lineSpan(source.lineOf(Math.max(span.start, span.end - 1)));
  const line = unwrapped(source.slice({ start, end }));
  // Most files lack the line's longest word, and need not be decoded.
  const word = maxBy(line.match(/[!-~]+/g) ?? [], ({ length }) => length) ?? '';
  const search = async (paths: readonly string[]) => {
    const contents = await Promise.all(paths.map((path) => history.contentAt(commit, path)));
    return contents.some((bytes) => bytes?.includes(word) && unwrappedFile(bytes).includes(line));
  };
  const cache = (FULL_ID.test(commit) && history.source?.log.git.cache) || NO_CACHE;
  const isInAnyOf = (paths: readonly string[]) => cache.get(['stood', commit, line, ...paths], () => search(paths));
  const pathOf = ({ content }: MemoryFile) => project.inside(content.realPath) ?? [];
  if (await isInAnyOf([pathOf(file)].flat())) return true;
  // A short line, such as one pattern of a list, may stand in another file by chance.
  if (!line.includes(' ') && (await history.contentAt(commit, pathOf(file).toString()))) return false;
  const removed = (await history.removedSince(commit)).filter((path) => MEMORY_PATH.test(path));
  return isInAnyOf([...memory.analysed.flatMap(pathOf), ...removed]);
}
