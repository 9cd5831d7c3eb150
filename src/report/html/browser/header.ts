import { sum } from '../../../util/collections.ts';
import { count, digits, listOf } from '../../../util/words.ts';
import type { PageData, PageFile } from '../data.ts';
import { element } from './dom.ts';

const PANELS = {
  findings: 'Findings',
  scorecard: 'Scorecard',
  review: 'Review',
  map: 'Map',
  lookup: 'Try a path',
  hierarchy: 'Load order',
  extras: 'Also at launch',
};

const figure = (panelId: string, label: string, value: number, remark: string, tone = '') =>
  element(
    'a',
    { class: `figure ${tone}`, href: `#${panelId}` },
    element('span', {}, label),
    element('strong', {}, digits(value)),
    element('small', {}, remark),
  );

function figures({ files, summary, scorecard, findings }: PageData): HTMLElement {
  const loading = (when: PageFile['loads']) => files.filter(({ loads }) => loads === when);
  const later = loading('on-read');
  const { errors, warnings, infos, launchTokens } = summary;
  const [stale = 0, toReview = 0] = ['stale', 'needs-review'].map(
    (verdict) => scorecard.filter(({ freshness }) => freshness === verdict).length,
  );
  const tally = [count(errors, 'error'), count(warnings, 'warning'), count(infos, 'note')].join(', ');
  return element(
    'div',
    { class: 'figures' },
    figure('findings', 'Findings', findings.length, tally, errors ? 'error' : warnings ? 'warning' : ''),
    figure(
      'scorecard',
      'Stale files',
      stale,
      `of ${digits(scorecard.length)}; ${digits(toReview)} to review`,
      stale ? 'error' : '',
    ),
    figure('map', 'Tokens at launch', launchTokens, `${count(loading('launch').length, 'file')}, in every session`),
    figure(
      'hierarchy',
      'Tokens on demand',
      sum(later, ({ tokens }) => tokens),
      `${count(later.length, 'file')}, when needed`,
    ),
  );
}

const personalWarning = (paths: readonly string[]) =>
  element(
    'p',
    { id: 'personal', class: 'notice warning', role: 'note' },
    element('strong', {}, 'This page holds personal files. '),
    `It may show names, headings and lines of ${listOf(paths, 5)}. Read it before you share it; `,
    element('code', {}, '--scope project'),
    ' leaves out the files outside the project.',
  );

export const header = (data: PageData): HTMLElement =>
  element(
    'header',
    {},
    element(
      'div',
      { class: 'masthead' },
      element(
        'div',
        {},
        element('p', { class: 'brand' }, 'memlint'),
        element('h1', {}, data.projectName),
        element(
          'p',
          { class: 'lead' },
          `What Claude Code ${data.claudeVersion} loads here. Token counts are estimates.`,
        ),
      ),
      element(
        'nav',
        { 'aria-label': 'Sections' },
        ...Object.entries(PANELS)
          .filter(([id]) => id !== 'extras' || data.extras.items.length > 0)
          .filter(([id]) => id !== 'review' || data.review.length > 0)
          .map(([id, title]) => element('a', { href: `#${id}` }, title)),
      ),
    ),
    data.personalFiles.length > 0 && personalWarning(data.personalFiles),
    ...data.notices.map((notice) => element('p', { class: 'notice' }, notice)),
    figures(data),
  );
