import { sum } from '../../../util/collections.ts';
import { count } from '../../../util/words.ts';
import { boundOf, EXTRA_KINDS, LISTING_IS_CUT } from '../../extras.ts';
import type { PageData } from '../data.ts';
import { element } from './dom.ts';
import { levelBadge, mostTokensOf, panel, pathText, steppedList, tokenRow } from './parts.ts';

export function extrasPanel({ extras }: PageData): HTMLElement {
  const mostTokens = mostTokensOf(extras.items);
  const groups = EXTRA_KINDS.flatMap(({ kind, title, noun }) => {
    const items = extras.items.filter((item) => item.kind === kind);
    if (items.length === 0) return [];
    const total = sum(items, ({ tokens }) => tokens);
    return element(
      'details',
      { class: 'stage', open: true },
      element('summary', {}, title, element('small', {}, `${count(items.length, noun)}, ${count(total, 'token')}`)),
      steppedList(items, 5, ({ name, level, path, tokens }) => [
        tokenRow([pathText(name), levelBadge(level)], path, tokens, mostTokens),
      ]),
    );
  });
  const lead = `Every session also starts with ${boundOf(extras)} ${count(extras.tokens, 'token')} that are not memory.`;
  return panel(
    'extras',
    'Also at launch',
    extras.overListingLimit ? `${lead} ${LISTING_IS_CUT}` : lead,
    element('div', { class: 'columns' }, ...groups),
  );
}
