// Pieces that several panels share.
import type { Level } from '../../../types.ts';
import { digits } from '../../../util/words.ts';
import { button, type Child, element, fill } from './dom.ts';

const ITEMS_PER_CLICK = 200;

export const panel = (id: string, title: string, lead: string, ...children: Child[]): HTMLElement =>
  element(
    'section',
    { id, class: 'panel', 'aria-labelledby': `${id}-title` },
    element('h2', { id: `${id}-title` }, title),
    element('p', { class: 'lead' }, lead),
    ...children,
  );

export const pathText = (path: string): HTMLElement => element('bdi', { class: 'path' }, path);

export const badge = (tone: string, text: string): HTMLElement => element('span', { class: `badge ${tone}` }, text);

/** Most files belong to the project, so only the others are marked. */
export const levelBadge = (level: Level): Child => level !== 'project' && badge('personal', level);

export const emptyNote = (text: string): HTMLElement => element('p', { class: 'empty' }, text);

function meter(share: number): HTMLElement {
  const filled = element('span');
  filled.style.width = `${share * 100}%`;
  return element('span', { class: 'meter', 'aria-hidden': 'true' }, filled);
}

/** A name with a remark below it, and its tokens beside it. */
export const tokenRow = (name: Child[], remark: string, tokens?: number, mostTokens = 0): HTMLElement =>
  element(
    'div',
    { class: 'row' },
    element('div', { class: 'row-name' }, ...name, remark && element('small', {}, remark)),
    tokens !== undefined &&
      element('div', { class: 'row-tokens' }, digits(tokens), meter(tokens / Math.max(mostTokens, tokens, 1))),
  );

export const mostTokensOf = (items: readonly { tokens: number }[]): number =>
  items.reduce((most, { tokens }) => Math.max(most, tokens), 0);

/** Puts the first items in `list`, and returns a button that adds more. Thousands of rows at once would be slow. */
export function showInSteps<T>(
  list: HTMLElement,
  items: readonly T[],
  firstStep: number,
  render: (item: T) => HTMLElement,
): HTMLElement {
  const more = button({ class: 'more' }, () => {
    // The button may vanish, so the focus moves on to what it brought.
    const [first] = add(ITEMS_PER_CLICK);
    first?.setAttribute('tabindex', '-1');
    first?.focus();
  });
  function add(amount: number): HTMLElement[] {
    const added = items.slice(list.childElementCount, list.childElementCount + amount).map(render);
    list.append(...added);
    const left = items.length - list.childElementCount;
    more.hidden = left === 0;
    fill(more, `Show ${left > ITEMS_PER_CLICK ? `${ITEMS_PER_CLICK} of ` : ''}${digits(left)} more`);
    return added;
  }
  add(firstStep);
  return more;
}

export function steppedList<T>(items: readonly T[], firstStep: number, render: (item: T) => Child[]): HTMLElement {
  const list = element('ul', { class: 'rows' });
  return element(
    'div',
    {},
    list,
    showInSteps(list, items, firstStep, (item) => element('li', {}, ...render(item))),
  );
}
