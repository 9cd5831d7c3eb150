// Where a suppression comment can go. Each place is tried out, and taken only if the comment works and harms nothing.
import { isProse } from '../../markdown/blocks.ts';
import { Document } from '../../markdown/document.ts';
import { suppresses, suppressionsOf } from '../../markdown/suppressions.ts';
import { type Edit, spanHolding } from '../../util/spans.ts';
import { occurrences } from '../../util/words.ts';

const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** What a file means, apart from one comment. */
function meaningOf({ frontmatter, blocks, mentions, overLimit }: Document, comment: string): string {
  const texts = blocks.flatMap(({ kind, level, listDepth, isTopLevel, text }) => {
    const rest = text.replaceAll(` ${comment}`, '').replaceAll(comment, '').trim();
    return rest || kind !== 'html' ? [[kind, level, listDepth, isTopLevel, rest]] : [];
  });
  return JSON.stringify([frontmatter?.data, !frontmatter?.error, overLimit, texts, mentions.map(({ word }) => word)]);
}

function firstSound(document: Document, comment: string, places: Edit[], rule: string, line: number): Edit[] {
  const { source } = document;
  const meaning = meaningOf(document, comment);
  const sound = places.find(({ start, text }) => {
    const edited = new Document(Buffer.from(source.text.slice(0, start) + text + source.text.slice(start)));
    const movedLine = line + occurrences(text, '\n');
    const suppressions = suppressionsOf(edited);
    return (
      suppressions.length === suppressionsOf(document).length + 1 &&
      suppressions.some((one) => suppresses(one, rule, movedLine)) &&
      meaningOf(edited, comment) === meaning
    );
  });
  return sound ? [sound] : [];
}

/** A line of its own would split a table, a paragraph or a nested list, so there the comment ends the line before. */
function endOfLineBefore({ source, blocks }: Document, line: number): number | undefined {
  let before = line - 1;
  while (before > 1 && /^[\s>]*$/.test(source.line(before))) before -= 1;
  const text = source.line(before).trimEnd();
  const { start } = source.lineSpan(before);
  const block = spanHolding(blocks, start + text.length - 1);
  // Nothing may follow the dashes under a table's head, or a backslash that breaks the line.
  if (!block || !isProse(block) || /^[\s>|:=-]*$/.test(text) || text.endsWith('\\')) return undefined;
  const isRow = text.endsWith('|') && !text.endsWith('\\|');
  return start + (isRow ? text.slice(0, -1).trimEnd() : text).length;
}

/** No edit where no comment can reach the line, as in a code block. */
export function suppressOnLine(document: Document, rule: string, line: number): Edit[] {
  const { source, frontmatter } = document;
  const directive = `memlint-disable-next-line ${rule}`;
  const { start } = source.lineSpan(line);
  const text = source.line(line);
  const margin = /^[\s>]*/.exec(text)?.[0] ?? '';
  if (frontmatter && start < frontmatter.end) {
    const comment = `# ${directive}`;
    return firstSound(document, comment, [insertion(start, `${margin}${comment}\n`)], rule, line);
  }
  const comment = `<!-- ${directive} -->`;
  const ownLine = insertion(start, `${margin}${comment}\n`);
  const end = endOfLineBefore(document, line);
  const trailing = end === undefined ? [] : [insertion(end, ` ${comment}`)];
  // A comment between two numbered items would start the numbers again.
  const followsItem = (spanHolding(document.blocks, (end ?? 0) - 1)?.listDepth ?? 0) > 0;
  const places = followsItem && /^[\s>]*\d+[.)]\s/.test(text) ? trailing : [ownLine, ...trailing];
  return firstSound(document, comment, places, rule, line);
}

export function suppressInFile(document: Document, rule: string): Edit[] {
  const { source, frontmatter } = document;
  const { text } = source;
  const comment = `<!-- memlint-disable-file ${rule} -->`;
  const top = frontmatter ? source.lineSpan(source.lineOf(frontmatter.yaml.end) + 1).start : 0;
  // Frontmatter that is only nearly right must still be able to become the start of the file.
  const isTopFree = frontmatter ? text[top - 1] === '\n' : !/^\s*---/.test(text);
  const places = [
    ...(isTopFree ? [insertion(top, `${comment}\n`)] : []),
    insertion(text.length, `${text.endsWith('\n') ? '' : '\n'}\n${comment}\n`),
  ];
  return firstSound(document, comment, places, rule, 0);
}
