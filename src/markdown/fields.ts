// Positions in frontmatter, found by its lines, so that they exist for YAML that no parser accepts too.

import { type Span, spanAt } from '../util/spans.ts';
import type { Source } from './source.ts';

export interface Field {
  name: string;
  key: Span;
  /** From after the colon to the next key that is indented no deeper. */
  value: Span;
  indent: number;
}

/** Every `key:` that starts a line, at any depth. */
export function fieldsIn(source: Source, yaml: Span): Field[] {
  const fields: Field[] = [];
  const open: Field[] = [];
  for (const match of source.slice(yaml).matchAll(/^([ \t]*)(["']?)([A-Za-z_][\w-]*)\2[ \t]*[:=]/gm)) {
    const [whole, indent = '', quote = '', name = ''] = match;
    const start = yaml.start + match.index;
    while ((open.at(-1)?.indent ?? -1) >= indent.length) (open.pop() as Field).value.end = start;
    const key = spanAt(start + indent.length + quote.length, name);
    const field = { name, key, value: { start: start + whole.length, end: yaml.end }, indent: indent.length };
    fields.push(field);
    open.push(field);
  }
  return fields;
}

/** Finds each of a field's strings in its text. One that is not there as such gets the whole value's span. */
export function locateValues(source: Source, value: Span, strings: readonly string[]): Span[] {
  const written = source.slice(value);
  const text = written.replace(/^[ \t]*#.*/gm, (comment) => ' '.repeat(comment.length));
  const whole = spanAt(value.end - text.trimStart().length, text.trim());
  let cursor = 0;
  return strings.map((string) => {
    for (const spelling of [string, JSON.stringify(string).slice(1, -1), string.replaceAll("'", "''")]) {
      const at = text.indexOf(spelling, cursor);
      if (at < 0) continue;
      cursor = at + spelling.length;
      return spanAt(value.start + at, spelling);
    }
    return whole;
  });
}
