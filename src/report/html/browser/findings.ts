import { compareText, groupBy } from '../../../util/collections.ts';
import { count, digits } from '../../../util/words.ts';
import type { PageData, PageFinding } from '../data.ts';
import { button, element, fill } from './dom.ts';
import { findingCard, SEVERITY_NAMES } from './finding-card.ts';
import { trackHistory } from './history.ts';
import { emptyNote, panel, showInSteps } from './parts.ts';
import { searchFor } from './search.ts';
import type { PathReader } from './typed-path.ts';

/** Goes to the findings of one file. */
export type ShowFindings = (file: string) => void;

/** Few enough to leave the other panels within reach. */
const FIRST_FINDINGS = 5;

interface Filter {
  control: HTMLInputElement | HTMLSelectElement;
  /** The test that the control's present value stands for. */
  test(): (finding: PageFinding) => boolean;
}

/** A menu of the values that findings have, each with its count. */
function menuFilter(
  findings: readonly PageFinding[],
  name: string,
  anyLabel: string,
  choiceOf: (finding: PageFinding) => string,
): Filter & { choose(choice: string): void } {
  const groups = [...groupBy(findings, choiceOf)].sort(([a], [b]) => compareText(a, b));
  const control = element(
    'select',
    { 'aria-label': name },
    element('option', {}, anyLabel),
    ...groups.map(([choice, own]) => element('option', {}, `${choice} (${digits(own.length)})`)),
  );
  return {
    control,
    test: () => (finding) =>
      control.selectedIndex === 0 || groups[control.selectedIndex - 1]?.[0] === choiceOf(finding),
    choose(choice) {
      control.selectedIndex = groups.findIndex(([other]) => other === choice) + 1;
    },
  };
}

function textFilter(readPath: PathReader): Filter {
  const control = element('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search the findings' });
  return { control, test: () => searchFor(control.value, readPath) };
}

export function findingsPanel(
  { findings }: PageData,
  readPath: PathReader,
): { panel: HTMLElement; showFindings: ShowFindings } {
  const byFile = menuFilter(findings, 'File', 'All files', ({ file }) => file);
  const filters = [
    textFilter(readPath),
    menuFilter(findings, 'Severity', 'All severities', ({ severity }) => SEVERITY_NAMES[severity]),
    menuFilter(findings, 'Rule', 'All rules', ({ rule }) => rule),
    byFile,
  ];
  const status = element('span', { role: 'status' });
  const results = element('div');
  const clear = button(
    { class: 'link' },
    () => {
      form.reset();
      update();
      filters[0]?.control.focus();
    },
    'Clear the filters',
  );
  const form = element('form', { class: 'filters' }, ...filters.map(({ control }) => control));

  function update(cards = FIRST_FINDINGS): void {
    const tests = filters.map((filter) => filter.test());
    const shown = findings.filter((finding) => tests.every((accepts) => accepts(finding)));
    const list = element('ul', { class: 'findings' });
    clear.hidden = shown.length === findings.length;
    fill(status, `${clear.hidden ? '' : `${digits(shown.length)} of `}${count(findings.length, 'finding')}`);
    fill(results, list, showInSteps(list, shown, cards, findingCard));
  }
  form.addEventListener('input', () => update());
  form.addEventListener('submit', (event) => event.preventDefault());
  update();

  const addToHistory = trackHistory(() => {
    const values = filters.map(({ control }) => [control, control.value] as const);
    const cards = results.querySelectorAll('.finding').length;
    return () => {
      for (const [control, value] of values) control.value = value;
      update(cards);
    };
  });

  const content =
    findings.length > 0
      ? [form, element('p', { class: 'tally' }, status, clear), results]
      : [emptyNote('No problems found.')];
  const whole = panel('findings', 'Findings', 'What goes wrong, the evidence, and the fix.', ...content);
  return {
    panel: whole,
    showFindings(file) {
      addToHistory('#findings');
      form.reset();
      byFile.choose(file);
      update();
      byFile.control.focus({ preventScroll: true });
      whole.scrollIntoView();
    },
  };
}
