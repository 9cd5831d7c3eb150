import { sum } from '../../../util/collections.ts';
import { count, digits } from '../../../util/words.ts';
import type { Candidate, PageData } from '../data.ts';
import { type Child, element, fill } from './dom.ts';
import { levelBadge, mostTokensOf, panel, pathText, steppedList, tokenRow } from './parts.ts';
import { type Read, readOf } from './read.ts';

const nameParts = ({ path, level }: Candidate) => [pathText(path), levelBadge(level)];

function verdictOf({ loads }: Read, launchTokens: number): Child[] {
  const added = sum(loads, ({ tokens }) => tokens);
  const atLaunch = `the ${digits(launchTokens)} of the launch`;
  return loads.length === 0
    ? ['Reading it adds ', element('strong', {}, 'no tokens'), ` to ${atLaunch}.`]
    : [
        'Reading it adds ',
        element('strong', {}, count(added, 'token')),
        ` from ${count(loads.length, 'file')} to ${atLaunch}: ${digits(launchTokens + added)} in all.`,
      ];
}

function listsOf({ loads, notMatched }: Read): Child[] {
  const mostTokens = mostTokensOf(loads);
  const loaded = steppedList(loads, 12, (load) => [tokenRow(nameParts(load), load.reason, load.tokens, mostTokens)]);
  loaded.id = 'read-loads';
  return [
    loaded,
    notMatched.length > 0 &&
      element(
        'details',
        { class: 'stage' },
        element('summary', {}, 'Not matched', element('small', {}, count(notMatched.length, 'scoped rule'))),
        steppedList(notMatched, 12, (rule) => [tokenRow(nameParts(rule), rule.reason)]),
      ),
  ];
}

export function lookupPanel({ reads, summary }: PageData): HTMLElement {
  const input = element('input', {
    id: 'path',
    type: 'text',
    list: 'example-paths',
    value: reads.examples[0],
    placeholder: 'src/new-file.ts',
    'aria-label': "Path from the project's root",
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
  });
  const verdict = element('p', { class: 'verdict', role: 'status' });
  const lists = element('div');

  function update(): void {
    const typed = input.value.trim();
    const isFolder = /[/\\]$/.test(typed);
    const read = isFolder ? undefined : readOf(typed, reads);
    const hint = isFolder
      ? 'Name a file in that folder; it need not exist.'
      : "Name a file inside the project, by its path from the project's root.";
    fill(verdict, ...(read ? verdictOf(read, summary.launchTokens) : [hint]));
    fill(lists, ...(read ? listsOf(read) : []));
  }
  input.addEventListener('input', update);
  update();

  return panel(
    'lookup',
    'Try a path',
    'What loads when Claude reads a file. The file need not exist.',
    input,
    element('datalist', { id: 'example-paths' }, ...reads.examples.map((value) => element('option', { value }))),
    verdict,
    lists,
    element(
      'p',
      { class: 'footnote' },
      'Memory in folders that git ignores is not on this page; ',
      element('code', {}, 'memlint explain FILE'),
      ' finds it.',
    ),
  );
}
