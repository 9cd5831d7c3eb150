// Adds to JSON text by insertion alone. jsonc-parser's own `modify` also reformats the lines around its edit.

import { type Node, parseTree } from 'jsonc-parser';

/** Of two equal keys the last one counts, as in `JSON.parse`. */
const memberOf = (object: Node | undefined, key: string) =>
  object?.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];

const lineBefore = (text: string, offset: number) => text.slice(text.lastIndexOf('\n', offset) + 1, offset);

const indentAt = (text: string, offset: number) => /^[ \t]*/.exec(lineBefore(text, offset))?.[0] ?? '';

/** Adds `value` to the end of the list at `path`, or with `key` to the object there, in the layout of the text. */
export function appendToJson(text: string, path: readonly string[], value: unknown, key?: string): string {
  const root = parseTree(text);
  const parent = path.reduce(memberOf, root);
  if (!root || !parent) throw new Error(`it has no ${path.join('.')}`);
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const step = root.children?.length ? (/\n([ \t]+)\S/.exec(text.slice(root.offset))?.[1] ?? '') : '  ';
  const written = (indent?: string) => {
    const isCompact = indent === undefined;
    const label = key === undefined ? '' : `${JSON.stringify(key)}:${isCompact ? '' : ' '}`;
    return label + JSON.stringify(value, null, isCompact ? '' : step).replaceAll('\n', newline + indent);
  };
  const insert = (offset: number, added: string) => text.slice(0, offset) + added + text.slice(offset);

  const last = parent.children?.at(-1);
  if (last) {
    const indent = indentAt(text, last.offset);
    const startsItsLine = indent === lineBefore(text, last.offset);
    return insert(
      last.offset + last.length,
      startsItsLine ? `,${newline}${indent}${written(indent)}` : `,${written()}`,
    );
  }
  if (!step) return insert(parent.offset + 1, written());
  const indent = indentAt(text, parent.offset);
  const closesOnItsLine = !text.slice(parent.offset, parent.offset + parent.length).includes('\n');
  const ending = closesOnItsLine ? newline + indent : '';
  return insert(parent.offset + 1, newline + indent + step + written(indent + step) + ending);
}
