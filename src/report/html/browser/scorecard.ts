import type { AuditedFile } from '../../../types.ts';
import { digits } from '../../../util/words.ts';
import type { PageData, PageVerdict } from '../data.ts';
import { button, element } from './dom.ts';
import type { ShowFindings } from './findings.ts';
import { badge, emptyNote, levelBadge, panel, pathText, showInSteps } from './parts.ts';

const TONES: Record<AuditedFile['freshness'], string> = { stale: 'error', 'needs-review': 'warning', fresh: 'good' };
const STAGE_NAMES: Record<AuditedFile['loads'], string> = {
  launch: 'at launch',
  'on-read': 'on demand',
  never: 'never',
};

export function scorecardPanel({ scorecard, findings, review }: PageData, showFindings: ShowFindings): HTMLElement {
  const withFindings = new Set(findings.map(({ file }) => file));
  const row = ({ path, level, loads, tokens, freshness, reasons }: PageVerdict) =>
    element(
      'tr',
      {},
      element('td', {}, badge(TONES[freshness], freshness.replace('-', ' '))),
      element(
        'th',
        { scope: 'row' },
        withFindings.has(path)
          ? button({ class: 'link', title: 'See its findings' }, () => showFindings(path), pathText(path))
          : pathText(path),
        levelBadge(level),
      ),
      element('td', { class: 'when' }, STAGE_NAMES[loads]),
      element('td', { class: 'number' }, digits(tokens)),
      element('td', { class: 'why' }, ...reasons.map((reason) => element('p', {}, reason))),
    );
  const heads = ['Verdict', 'File', 'Loads', 'Tokens', 'Why'].map((title) =>
    element('th', { scope: 'col', class: title === 'Tokens' && 'number' }, title),
  );
  const body = element('tbody');
  return panel(
    'scorecard',
    'Scorecard',
    'How fresh each file is, the worst first.',
    scorecard.length === 0
      ? emptyNote('No memory files found.')
      : element('table', {}, element('thead', {}, element('tr', {}, ...heads)), body),
    showInSteps(body, scorecard, 10, row),
    scorecard.length > 0 &&
      review.length === 0 &&
      element(
        'p',
        { class: 'footnote' },
        'To have a model check each statement too, run ',
        element('code', {}, 'memlint review'),
        '.',
      ),
  );
}
