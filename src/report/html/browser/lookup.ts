import { sum } from '../../../util/collections.ts';
import { count, digits } from '../../../util/words.ts';
import type { PageData, PageLoad } from '../data.ts';
import { type Child, element, fill } from './dom.ts';
import { levelBadge, mostTokensOf, panel, pathText, steppedList, tokenRow } from './parts.ts';
import { type Read, readOf } from './read.ts';
import type { PathReader, TypedPath } from './typed-path.ts';

/** What is said in place of a total. */
const REFUSALS: Partial<Record<TypedPath['kind'], string>> = {
  nothing: "Name a file, by its path from the project's root.",
  folder: 'That is a folder. Name a file in it, which need not exist.',
  glob: 'That is a pattern. Name one file that it matches, which need not exist.',
  several: 'That is more than a path. Name one file.',
  outside: "That path was not found in this project. Name a file by its path from the project's root.",
  'linked-out': 'A link leads that path out of the project, so reading it loads nothing.',
};

const nameParts = ({ path, level }: PageLoad) => [pathText(path), levelBadge(level)];

function verdictOf({ kind, path }: TypedPath, { loads, denial }: Read, launchTokens: number): Child[] {
  if (denial) return ['Claude may not read ', pathText(path), `, and a refused read loads nothing: ${denial}.`];
  const added = sum(loads, ({ tokens }) => tokens);
  const atLaunch = `the ${digits(launchTokens)} of the launch`;
  return [
    ...(kind === 'new'
      ? ['The project lists no file ', pathText(path), '. Reading one would add ']
      : ['Reading ', pathText(path), ' adds ']),
    element('strong', {}, loads.length === 0 ? 'no tokens' : count(added, 'token')),
    loads.length === 0
      ? ` to ${atLaunch}.`
      : ` from ${count(loads.length, 'file')} to ${atLaunch}: ${digits(launchTokens + added)} in all.`,
  ];
}

export function lookupPanel({ reads, summary }: PageData, readPath: PathReader): HTMLElement {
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
  const loaded = element('div', { id: 'read-loads' });
  // One element for all paths, so that it stays open or closed.
  const [tally, rules] = [element('small'), element('div')];
  const unmatched = element(
    'details',
    { id: 'not-matched', class: 'stage' },
    element('summary', {}, 'Not matched', tally),
    rules,
  );
  let mostRules = 12;

  function update(): void {
    const typed = readPath(input.value);
    const refusal = REFUSALS[typed.kind];
    const read = refusal ? { loads: [], notMatched: [] } : readOf(typed.path, reads);
    const mostTokens = mostTokensOf(read.loads);
    fill(verdict, ...(refusal ? [refusal] : verdictOf(typed, read, summary.launchTokens)));
    fill(
      loaded,
      steppedList(read.loads, 12, (load) => [tokenRow(nameParts(load), load.reason, load.tokens, mostTokens)]),
    );
    // A list that was made longer stays so.
    mostRules = Math.max(mostRules, rules.querySelectorAll('li').length);
    fill(
      rules,
      steppedList(read.notMatched, mostRules, (rule) => [tokenRow(nameParts(rule), rule.reason)]),
    );
    fill(tally, count(read.notMatched.length, 'scoped rule'));
    unmatched.hidden = read.notMatched.length === 0;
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
    loaded,
    unmatched,
    element(
      'p',
      { class: 'footnote' },
      'Memory in folders that git ignores is not on this page; ',
      element('code', {}, 'memlint explain FILE'),
      ' finds it.',
    ),
  );
}
