// The search of the findings.
import { remember } from '../../../util/collections.ts';
import { escapeRegExp } from '../../../util/words.ts';
import { printable } from '../../terminal-text.ts';
import type { PageFinding } from '../data.ts';
import { SEVERITY_NAMES } from './finding-card.ts';
import type { PathReader } from './typed-path.ts';

const plain = (text: string) => printable(text).normalize().toLowerCase();

const texts = new WeakMap<PageFinding, string>();

/** All that a card shows but its labels, with the severity also as the header and JSON name it. */
function textOf(finding: PageFinding): string {
  const { severity, rule, file, line, column, message, cause, notes, remedy, excerpt } = finding;
  const parts = [`${SEVERITY_NAMES[severity]}s`, severity, rule, `${file}:${line}:${column}`, message, cause, remedy];
  return remember(texts, finding, () => [...parts, ...notes, excerpt?.text ?? ''].map(plain).join('\n'));
}

/** Line 7 is not line 75. */
const finderOf = (word: string) => new RegExp(escapeRegExp(plain(word)) + (/:\d+$/.test(word) ? '(?!\\d)' : ''));

/** Tests a finding for holding each word or quoted phrase of a query: as it is typed, or as the place that it names. */
export function searchFor(query: string, readPath: PathReader): (finding: PageFinding) => boolean {
  const words = (query.match(/"[^"]+"(?!\S)|\S+/g) ?? []).map((word) => {
    const { path, line } = readPath(word);
    const column = /:\d+(:\d+)/.exec(word)?.[1] ?? '';
    const end = line !== undefined ? `:${line}${column}` : /[/\\]$/.test(word) ? '/' : '';
    return [word, word.replace(/^"(.+)"$/, '$1'), path ? path + end : word].map(finderOf);
  });
  return (finding) => words.every((finders) => finders.some((finder) => finder.test(textOf(finding))));
}
