import { extensionOf } from '../util/paths.ts';

const FORMATS_BY_EXTENSION = new Map([
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.json', 'json'],
  ['.md', 'markdown'],
  ['.sarif', 'sarif'],
]);

/** The format never follows the file's name, since scripts rely on the default. So a mismatch gets a hint. */
export function formatHintFor(output: string): string | undefined {
  const format = FORMATS_BY_EXTENSION.get(extensionOf(output));
  return format && `${output} holds plain text; for ${format}, add --format ${format}.`;
}
