// Deals the lines of a file out to several files, and keeps its links and imports resolving.

import type { Outline, OutlineSection } from '../../markdown/outline.ts';
import type { Source } from '../../markdown/source.ts';
import { spellImport } from '../../memory/import-repairs.ts';
import { encodeAddress } from '../../util/addresses.ts';
import { groupBy, remember, uniqueBy } from '../../util/collections.ts';
import { parentOf, relative } from '../../util/paths.ts';
import { contains, type Edit, type Span } from '../../util/spans.ts';

export interface Origin {
  /** Absolute, without links. */
  path: string;
  source: Source;
  outline: Outline;
  /** The relative imports that lead to a file. */
  imports: (Span & { target: string })[];
}

/** Whole lines, and the absolute path of the file that they go to. */
export interface Move extends Span {
  to: string;
  /** By how many levels its headings rise. */
  rise?: number;
}

/** The level of the heading that a section starts with. An underlined one ends in `=` or `-`. */
export const levelOf = ({ text }: Source, { start, bodyStart }: OutlineSection): number =>
  /^ {0,3}(#+)\s/.exec(text.slice(start, bodyStart + 1))?.[1]?.length ??
  (text.slice(start, bodyStart).trimEnd().endsWith('=') ? 1 : 2);

export const lineEndOf = ({ raw }: Source): string => /\r\n/.exec(raw)?.[0] ?? '\n';

/** For each line, from 0, the files that get it. Only a link definition that several files need has more than one. */
function dealLines({ path, source, outline }: Origin, moves: readonly Move[]): string[][] {
  const homes = Array.from({ length: source.lineCount }, () => [path]);
  const indexOf = (offset: number) => source.lineOf(offset) - 1;
  const give = ({ start, end }: Span, files: string[]) => homes.fill(files, indexOf(start), indexOf(end - 1) + 1);
  for (const move of moves) give(move, [move.to]);
  const uses = groupBy(outline.references, ({ label }) => label);
  // Of two definitions with one label, the first counts.
  for (const definition of uniqueBy(outline.definitions, ({ label }) => label)) {
    const users = (uses.get(definition.label) ?? []).flatMap(({ start }) => homes[indexOf(start)] ?? []);
    // Taking a line out of a list or a quote could change how the rest is read.
    const own = definition.isTopLevel ? [] : (homes[indexOf(definition.start)] ?? []);
    if (users.length > 0) give(definition, [...new Set([...own, ...users])]);
  }
  return homes;
}

/** What changes in the text that goes to `file`. */
function editsFor(file: string, origin: Origin, homes: readonly string[][], moves: readonly Move[]): Edit[] {
  const { source, outline } = origin;
  const [from, to] = [parentOf(origin.path), parentOf(file)];
  const links = outline.addresses.flatMap((span): Edit[] => {
    const address = source.slice(span);
    const insert = (text: string, replaced = 0) => [{ start: span.start, end: span.start + replaced, text }];
    if (address.startsWith('#')) {
      const written = address.slice(1).toLowerCase();
      const anchor = outline.anchors.find(({ fragment }) =>
        [fragment, encodeURI(fragment).toLowerCase()].includes(written),
      );
      const [home = file] = (anchor && homes[source.lineOf(anchor.start) - 1]) ?? [origin.path];
      return home === file ? [] : insert(encodeAddress(relative(to, home)));
    }
    if (from === to || /^(?:$|[/?~]|[a-z][\w+.-]*:(?!\d+(?:-\d+)?$))/i.test(address)) return [];
    return insert(`${encodeAddress(relative(to, from))}/`, address.startsWith('./') ? 2 : 0);
  });
  const imports = from === to ? [] : origin.imports.map((site) => ({ ...site, text: spellImport(to, site.target) }));
  const headings = moves.flatMap(({ rise, ...move }) =>
    rise && move.to === file
      ? outline.anchors.flatMap(({ start }) => (contains(move, start) ? { start, end: start + rise, text: '' } : []))
      : [],
  );
  return uniqueBy([...links, ...imports, ...headings], ({ start }) => start).sort((a, b) => b.start - a.start);
}

/** The new text of the origin and the body of each other file, by path. Lines keep their order and their ends. */
export function moveText(origin: Origin, moves: readonly Move[]): Map<string, string> {
  const { source } = origin;
  const lines = source.raw.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  const homes = dealLines(origin, moves);
  const indexesByFile = new Map<string, number[]>([[origin.path, []]]);
  homes.forEach((files, index) => {
    for (const file of files) remember(indexesByFile, file, () => []).push(index);
  });
  const isBlank = (index: number) => /^[ \t\r\n]*$/.test(lines[index] ?? '');

  const textOf = (file: string, indexes: readonly number[]) => {
    const edits = groupBy(editsFor(file, origin, homes, moves), ({ start }) => source.lineOf(start) - 1);
    const endsAsBefore = indexes.at(-1) === lines.length - 1;
    const kept = endsAsBefore ? indexes : indexes.slice(0, indexes.findLastIndex((index) => !isBlank(index)) + 1);
    return kept
      .map((index, at) => {
        const lineStart = source.lineSpan(index + 1).start;
        const line = (edits.get(index) ?? []).reduce(
          (text, edit) => text.slice(0, edit.start - lineStart) + edit.text + text.slice(edit.end - lineStart),
          lines[index] ?? '',
        );
        // Lines that were apart must not run together into one paragraph.
        const previous = kept[at - 1] ?? index - 1;
        return previous === index - 1 || isBlank(previous) || isBlank(index) ? line : lineEndOf(source) + line;
      })
      .join('');
  };
  return new Map([...indexesByFile].map(([file, indexes]) => [file, textOf(file, indexes)]));
}
