import type { Excerpt } from '../../../engine/findings.ts';
import type { Severity } from '../../../types.ts';
import type { PageFinding } from '../data.ts';
import { element } from './dom.ts';
import { badge, pathText } from './parts.ts';

export const SEVERITY_NAMES: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' };

const sourceLine = (line: number, { text, start, end }: Excerpt) =>
  element(
    'div',
    { class: 'source' },
    element('span', { class: 'line-number' }, String(line)),
    element('code', {}, text.slice(0, start), element('mark', {}, text.slice(start, end)), text.slice(end)),
  );

const fact = (label: string, text: string) => (text ? [element('dt', {}, label), element('dd', {}, text)] : []);

export function findingCard(finding: PageFinding): HTMLElement {
  const { severity, rule, file, line, column, message, cause, notes, remedy, excerpt } = finding;
  return element(
    'li',
    { class: `finding ${severity}` },
    element('h3', {}, message),
    element(
      'p',
      { class: 'place' },
      badge(severity, SEVERITY_NAMES[severity]),
      element('code', {}, rule),
      pathText(excerpt ? `${file}:${line}:${column}` : file),
    ),
    excerpt?.text.trim() && sourceLine(line, excerpt),
    element('dl', {}, ...fact('Cause', cause), ...notes.flatMap((note) => fact('Note', note)), ...fact('Fix', remedy)),
  );
}
