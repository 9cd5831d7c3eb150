import type { ExplainedAnswer } from '../../../types.ts';
import { sum } from '../../../util/collections.ts';
import { count, digits } from '../../../util/words.ts';
import { VERDICT_WORDS } from '../../verdict-words.ts';
import type { PageData, PagePassage, PageReview } from '../data.ts';
import { element } from './dom.ts';
import { badge, panel, pathText, showInSteps, steppedList } from './parts.ts';

const [FIRST_FILES, FIRST_PASSAGES] = [10, 20];
const BADGES: Record<PagePassage['state'], [tone: string, text: string]> = {
  answered: ['good', 'answered'],
  false: ['error', 'false'],
  changed: ['warning', 'due again'],
  new: ['info', 'due'],
};

function answerLines({ verdict, says, correction, reason, pins }: ExplainedAnswer): HTMLElement[] {
  const lines = [
    `${says ? `"${says}"` : 'The passage'}: ${VERDICT_WORDS[verdict]}${correction ? `; write "${correction}"` : ''}`,
    ...(reason ? [`Reason: ${reason}`] : []),
    ...pins.map(({ state, text }) => `Evidence (${state}): ${text}`),
  ];
  return lines.map((line) => element('small', {}, line));
}

const passageRow = ({ line, text, state, answers }: PagePassage) => [
  element(
    'div',
    { class: 'passage' },
    element('span', {}, badge(...BADGES[state])),
    element('small', {}, `line ${line}`),
    element('div', { class: 'row-name' }, element('bdi', {}, text), ...answers.flatMap(answerLines)),
  ),
];

function fileRow({ path, answered, due, false: judgedFalse, passages }: PageReview): HTMLElement {
  const summary = element(
    'summary',
    {},
    pathText(path),
    element('small', {}, `${digits(answered)} answered, ${digits(due)} due, ${digits(judgedFalse)} false`),
  );
  const content = passages
    ? steppedList(passages, FIRST_PASSAGES, passageRow)
    : element('p', { class: 'footnote' }, 'This file is personal, so its passages and answers are not in the page.');
  return element('details', { class: 'stage' }, summary, content);
}

export function reviewPanel({ review }: PageData): HTMLElement {
  const answered = sum(review, (file) => file.answered);
  const all = answered + sum(review, ({ due }) => due);
  const list = element('div');
  return panel(
    'review',
    'Review',
    `A model has answered ${digits(answered)} of ${count(all, 'passage')}.${answered < all ? ' The others are due for memlint review.' : ''}`,
    list,
    showInSteps(list, review, FIRST_FILES, fileRow),
  );
}
